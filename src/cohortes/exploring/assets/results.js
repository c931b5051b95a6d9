// An answer, as a sentence, figures, charts and files.
const CHARTS = ["causes", "population", "pyramid", "households"];
// A cause is worth a mention at this share of the largest.
const WORTH_TELLING = 0.1;

const future = (side) => side.yearly.filter((row) => !row.is_past);
const inYear = (side, year) => future(side).find((row) => row.year === year);
const signed = (value, digits = 0) => number(value, digits, "exceptZero");

function outcome(answer) {
  const { name } = release.about.regions.find((row) => row.region === state.region);
  const [before, now] = [answer.start, answer.what_if].map((side) => number(inYear(side, state.year).population));
  if (!movedLevers().length) return text("unchanged", name, now, state.year, state.scenario);
  const causes = Object.entries(answer.causes).sort(([, one], [, other]) => Math.abs(other) - Math.abs(one));
  const least = Math.max(WORTH_TELLING * Math.abs(causes[0][1]), 0.5);
  const told = causes.filter(([, people]) => Math.abs(people) >= least).map(([cause, people]) => `${text(`cause_${cause}`)} (${signed(people)})`);
  const why = told.length ? text("because", new Intl.ListFormat(state.lang === "en" ? "en-GB" : state.lang).format(told)) : ".";
  return text("outcome", name, now, state.year, before, state.scenario) + why;
}

// Stocks are those of the chosen date, and flows those of the year that leads to it.
function figures(answer) {
  const [stock, flow] = [state.year, state.year - 1];
  return [
    ["population", "population", stock, 0], ["aged_65_plus_pct", "aged_65_plus_pct", stock, 1], ["households", "households", stock, 0],
    ["total_fertility", "lever_total_fertility", flow, 2], ["life_expectancy", "life_expectancy", flow, 1], ["net_migration", "lever_net_migration", flow, 0],
  ].flatMap(([key, label, year, digits]) => {
    const [before, now] = [answer.start, answer.what_if].map((side) => inYear(side, year)[key]);
    if (now === null) return [];
    const gap = movedLevers().length ? text("against", signed(now - before, digits)) : "\u00a0";
    return element(
      "div", {}, element("dt", {}, text("in_year", text(label), year)),
      element("dd", {}, element("span", { id: `figure-${key}` }, key.endsWith("_pct") ? percent(now) : number(now, digits)), element("small", {}, gap)),
    );
  });
}

function overYears(answer, key, layout = {}) {
  const known = (rows) => rows.filter((row) => row[key] !== null);
  const past = known(recent(answer.start.yearly.filter((row) => row.is_past && row.year <= release.about.base_year)));
  const [before, now] = [answer.start, answer.what_if].map((side) => known(future(side)));
  const traces = [line(past, key, text("observed"), INK, { width: 1.5 }), line(before, key, state.scenario, "#8793a0", { dash: "dot" })];
  if (movedLevers().length) traces.push(line(now, key, text("changed"), BLUE, { width: 3 }));
  return before.length ? plotted(traces, overTime(layout)) : null;
}

function leverPath(answer, name) {
  const yaxis = { tickformat: `,.${DECIMALS[name]}~f`, nticks: 5 };
  return overYears(answer, name, { showlegend: false, yaxis, xaxis: { nticks: 4, tickangle: 0 } });
}

function waterfall(answer) {
  // Both start from one population, and a root has no moves across its border.
  const causes = Object.entries(answer.causes).filter(([cause, people]) => (
    Math.abs(people) >= 0.5 || ["fertility", "mortality", "external_migration"].includes(cause)
  ));
  const people = causes.map(([, value]) => value);
  const total = people.reduce((sum, value) => sum + value, 0);
  const trace = {
    type: "bar", orientation: "h", x: [...people, total], y: [...causes.map(([cause]) => text(`bar_${cause}`)), text("difference")],
    base: [...people.map((_, index) => people.slice(0, index).reduce((sum, value) => sum + value, 0)), 0],
    marker: { color: [...people.map((value) => (value < 0 ? ORANGE : BLUE)), INK] },
    text: [...people, total].map((value) => signed(value)), textangle: 0, cliponaxis: false, hoverinfo: "skip",
    textposition: [...people, total].map((value) => (Math.abs(value) < 0.5 ? "outside" : "auto")),
  };
  const layout = {
    showlegend: false, margin: { l: 8, r: 48, t: 8, b: 8 },
    xaxis: { showticklabels: false, ticks: "" }, yaxis: { autorange: "reversed", showgrid: false, ticklabelstandoff: 24 },
  };
  return movedLevers().length ? plotted([trace], layout) : null;
}

function pyramids(answer) {
  const name = movedLevers().length ? text("changed") : plain(state.scenario);
  const traces = [["male", -1], ["female", 1]].flatMap(([sex, sign]) => {
    const [before, now] = [answer.start, answer.what_if].map((side) => side.pyramid.filter((row) => row.sex === sex));
    return [{
      type: "bar", orientation: "h", width: 4.4, marker: { color: BLUE }, name, showlegend: sign > 0,
      y: now.map((row) => row.age_from + 2.5), x: now.map((row) => sign * row.population),
      hovertext: now.map((row) => number(row.population)), hoverinfo: "text",
    }, {
      mode: "lines", line: { color: INK, width: 1.4 }, name: plain(state.scenario), showlegend: sign > 0, hoverinfo: "skip",
      visible: movedLevers().length > 0,
      y: before.flatMap((row) => [row.age_from, row.age_from + 5]),
      x: before.flatMap((row) => Array(2).fill(sign * row.population)),
    }];
  });
  const side = (sex, x) => ({ text: `<b>${text(sex)}</b>`, x, y: 1, xref: "paper", yref: "paper", showarrow: false });
  const layout = { barmode: "relative", annotations: [side("men", 0.02), side("women", 0.98)], xaxis: { showticklabels: false, ticks: "" } };
  return answer.what_if.pyramid.length ? plotted(traces, layout) : null;
}

function fileCard(file) {
  const button = element("button", { type: "button", onclick: () => download(file.name, file.text) }, text("download_file"));
  return element(
    "article", { class: "card" }, element("h3", {}, file.name, button),
    element("p", { class: "unit" }, file.replaces ? text("in_place_of", file.replaces) : ""),
    element("pre", { id: file.name, tabindex: 0 }, file.text),
  );
}

async function showAnswer(answer) {
  byId("lede").textContent = outcome(answer);
  const keys = [["observed", text("observed")], ["start", state.scenario], ...(movedLevers().length ? [["changed", text("changed")]] : [])];
  byId("legend").replaceChildren(...keys.map(([kind, label]) => element("span", { class: kind }, label)));
  byId("figures").replaceChildren(...figures(answer));
  byId("warnings").querySelector("ol").replaceChildren(...answer.warnings.map((message) => element("li", {}, translated(message))));
  byId("reproduce").hidden = !answer.files.length;
  byId("how").textContent = text("how", answer.scenario);
  byId("files").replaceChildren(...answer.files.map(fileCard));
  // The what-if's rows are the last.
  for (const file of answer.files) byId(file.name).scrollTop = byId(file.name).scrollHeight;
  const charts = {
    causes: waterfall(answer), population: overYears(answer, "population"), pyramid: pyramids(answer), households: overYears(answer, "households"),
  };
  for (const name of CHARTS) {
    const card = byId(name);
    card.hidden = !charts[name];
    card.querySelector("h3").textContent = text(name);
    card.querySelector(".unit").textContent = text(`${name}_unit`, state.year);
    card.querySelector(".plot").setAttribute("aria-label", text(name));
  }
  // Every card has its place by now, and so each chart its width.
  const redrawn = (node, draw) => { Plotly.purge(node); return draw?.(node); };
  await Promise.all([
    ...CHARTS.map((name) => redrawn(byId(name).querySelector(".plot"), charts[name])),
    ...LEVERS.map((name) => redrawn(byId(`path-${name}`), byId(`lever-${name}`).hidden ? null : leverPath(answer, name))),
  ]);
}
