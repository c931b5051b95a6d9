// Each chart: its title, unit, rows and drawing. It is hidden where it has no rows.
const card = (key, unit, data, draw) => ({ title: text(key), unit, data, draw });

function fanCard(name, key) {
  const data = select(name, { region: state.region });
  return card(name, text(`${name}_unit`), data, plotted(fan(data.rows, key), overTime()));
}

function pyramidCard() {
  const { base_year: base, origin } = release.about;
  const data = selectCurrent("pyramid", { year: [base, state.year] });
  const [before, now] = [base, state.year].map((year) => data.rows.filter((row) => row.year === year));
  const total = (row, sex) => row[`${sex}_native`] + row[`${sex}_foreign`];
  const groups = origin ? [["native", BLUE], ["foreign", ORANGE]] : [["native", BLUE]];
  const traces = [["men", -1], ["women", 1]].flatMap(([sex, sign]) => [
    ...groups.map(([group, color]) => ({
      type: "bar", orientation: "h", width: 4.4, marker: { color }, legendgroup: group, showlegend: sign > 0,
      name: text(origin ? `${group}_${origin}` : "all"),
      y: now.map((row) => row.age_from + 2.5), x: now.map((row) => sign * row[`${sex}_${group}`]),
      hovertext: now.map((row) => `${text(sex)} ${row.age_from}${row.age_from < 100 ? `–${row.age_from + 4}` : "+"}: ${number(row[`${sex}_${group}`])}`),
      hoverinfo: "text+name",
    })),
    {
      mode: "lines", line: { color: INK, width: 1.4 }, name: String(base), showlegend: sign > 0, hoverinfo: "skip",
      y: before.flatMap((row) => [row.age_from, row.age_from + 5]),
      x: before.flatMap((row) => Array(2).fill(sign * total(row, sex))),
    },
  ]);
  // One scale for all years, so that the slider shows change.
  const widest = Math.max(1, ...selectCurrent("pyramid").rows.flatMap((row) => [total(row, "men"), total(row, "women")]));
  const step = Number((widest / 2.4).toPrecision(1));
  const tickvals = (innerWidth < 500 ? [-2, 0, 2] : [-2, -1, 0, 1, 2]).map((n) => n * step);
  const side = (sex, x) => ({ text: `<b>${text(sex)}</b>`, x, y: 1, xref: "paper", yref: "paper", showarrow: false });
  return card("pyramid", text("pyramid_unit", state.year), data, plotted(traces, {
    barmode: "relative",
    annotations: [side("men", 0.02), side("women", 0.98)],
    xaxis: { range: [-1.04 * widest, 1.04 * widest], tickvals, ticktext: tickvals.map((n) => number(Math.abs(n))), showgrid: true },
    yaxis: { range: [0, 105], dtick: 10, showgrid: false },
  }));
}

function componentsCard() {
  const data = withPast("components");
  const rows = recent(data.rows).filter((row) => row.scenario !== "observed" || row.year < release.about.base_year);
  const parts = [["natural_growth", BLUE], ["net_external_migration", ORANGE], ["net_moves", GREEN]];
  const traces = parts.filter(([key]) => rows.some((row) => row[key])).map(([key, color]) => bars(rows, key, text(key), color));
  for (const trace of traces) trace.marker.opacity = rows.map((row) => (row.scenario === "observed" ? 1 : 0.65));
  return card("components", text("a_year"), data, plotted(traces, overTime({ barmode: "relative" })));
}

function flowsCard(title, keys) {
  const data = withPast("components");
  const traces = keys.flatMap((key, i) => pastAndFuture(data.rows, key, text(key), PALETTE[i]));
  return card(title, text("a_year"), data, plotted(traces, overTime({ yaxis: { rangemode: "tozero" } })));
}

function lifeExpectancyCard() {
  const data = withPast("life_expectancy");
  const traces = [["female", "women", BLUE, "rgba(0,114,178,.18)"], ["male", "men", ORANGE, "rgba(230,159,0,.22)"]]
    .flatMap(([sex, label, color, fill], i) => [
      ...band(data.rows, `${sex}_p10`, `${sex}_p90`, i ? "" : text("interval_80"), fill),
      ...pastAndFuture(data.rows, sex, text(label), color),
    ]);
  return card("life_expectancy", text("life_expectancy_unit"), data, plotted(traces, overTime()));
}

function calendarCard(name, keys, yaxis = {}) {
  const [last, year] = [release.about.base_year - 1, nearestYear(name)];
  const data = selectCurrent(name, { scenario: ["observed", state.scenario], year: [last, year] });
  const traces = keys.flatMap((key, i) => [["observed", last, "solid"], [state.scenario, year, "dot"]].map(
    ([scenario, when, dash]) => {
      const label = keys.length > 1 ? `${text(key)} ${when}` : String(when);
      const color = keys.length > 1 || dash === "dot" ? PALETTE[i] : INK;
      return line(ofScenario(data.rows, scenario), key, label, color, { x: "age", dash });
    },
  ));
  return card(name, text(`${name}_unit`), data, plotted(traces, { xaxis: { title: { text: text("age") } }, yaxis }));
}

function movesCard() {
  const year = nearestYear("moves");
  const data = selectCurrent("moves", { year });
  const labels = data.rows.map((row) => `${nameOf(row.from_region)} → ${nameOf(row.to_region)}`);
  const moves = pluck(data.rows, "moves");
  return card("moves", text("moves_unit", year), data, rankedBars(labels, moves, BLUE, moves.map((n) => number(n))));
}

function homesCard() {
  const data = selectCurrent("homes");
  const causes = ["population_size", "age_structure", "origin_mix", "headship"]
    .map((key, i) => bars(data.rows, key, text(key), PALETTE[i]))
    .filter((trace) => trace.y.some(Boolean));
  const traces = [...causes, line(data.rows, "homes_needed", text("homes_needed"), INK)];
  return card("homes", text("homes_unit"), data, plotted(traces, overTime({ barmode: "relative" })));
}

function derivedCard() {
  const data = selectCurrent("derived");
  const traces = [...new Set(pluck(data.rows, "measure"))].map((measure, i) => (
    line(data.rows.filter((row) => row.measure === measure), "persons", measure, PALETTE[i % PALETTE.length])
  ));
  return card("derived_counts", text("population_unit"), data, plotted(traces, overTime({ yaxis: { rangemode: "tozero" } })));
}

function recordCard(title, keys) {
  const data = select("backtest", { level: release.regions.get(state.region).level });
  const methods = [...new Set(pluck(data.rows.filter((row) => row[keys[0]] !== null), "method"))];
  const traces = methods.flatMap((method, i) => keys.map((key, k) => line(
    data.rows.filter((row) => row.method === method), key,
    keys.length > 1 ? `${method}: ${text(k ? "interval_95" : "interval_80")}` : method,
    PALETTE[i % PALETTE.length], { x: "horizon", dash: k || i >= PALETTE.length ? "dot" : "solid" },
  )));
  const layout = { xaxis: { title: { text: text("horizon") }, dtick: 1 }, yaxis: { rangemode: "tozero" } };
  return card(title, text(`${title}_unit`), methods.length ? data : { rows: [] }, plotted(traces, layout));
}
