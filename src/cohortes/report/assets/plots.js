// Plotly's traces and layout, in the page's style. The colours are Okabe and Ito's.
const [BLUE, ORANGE, GREEN, PINK, RED, SKY] = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9"];
const [INK, GREY] = ["#1b2733", "#b4bcc4"];
const PALETTE = [BLUE, ORANGE, GREEN, PINK, RED, SKY];

// Plotly reads its labels as markup.
const plain = (label) => label.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const pluck = (rows, key) => rows.map((row) => row[key]);

function line(rows, key, name, color, { x = "year", width = 2.5, dash = "solid", ...more } = {}) {
  const mode = rows.length === 1 ? "markers" : "lines";
  return { x: pluck(rows, x), y: pluck(rows, key), name: plain(name), mode, line: { color, width, dash }, ...more };
}

function bars(rows, key, name, color) {
  return { type: "bar", x: pluck(rows, "year"), y: pluck(rows, key), name, marker: { color } };
}

function band(rows, low, high, name, fillcolor) {
  const known = rows.filter((row) => row[low] !== null);
  if (!known.length) return [];
  const [years, back] = [pluck(known, "year"), [...known].reverse()];
  return [{
    x: [...years, ...pluck(back, "year")], y: [...pluck(known, high), ...pluck(back, low)], name, fillcolor,
    fill: "toself", mode: "none", hoverinfo: "skip", showlegend: Boolean(name), legendrank: 2000,
  }];
}

const recent = (rows) => rows.filter((row) => row.year >= release.about.base_year - 25);

// The past runs into the scenario's future as one line: solid, then dashed.
function pastAndFuture(rows, key, name, color) {
  const past = recent(ofScenario(rows, "observed")).filter((row) => row.year < release.about.base_year);
  const future = [...past.slice(-1), ...ofScenario(rows, state.scenario)];
  const group = { legendgroup: key };
  return [line(past, key, name, color, group), line(future, key, name, color, { ...group, dash: "dot", showlegend: false })];
}

// Every scenario in grey, the chosen one in blue within its intervals, and the past in black.
function fan(rows, key) {
  const chosen = ofScenario(rows, state.scenario);
  const others = [...new Set(pluck(rows, "scenario"))].filter((s) => s !== "observed" && s !== state.scenario);
  const grey = (scenario, i) => line(ofScenario(rows, scenario), key, text("others"), GREY, {
    width: 1.2, legendgroup: "others", showlegend: !i, legendrank: 3000,
    hovertemplate: "%{x}: %{y}<extra>%{meta}</extra>", meta: plain(scenario),
  });
  const hasIntervals = "p10" in (rows[0] ?? {});
  return [
    ...(hasIntervals ? band(chosen, "p025", "p975", text("interval_95"), "rgba(0,114,178,.10)") : []),
    ...(hasIntervals ? band(chosen, "p10", "p90", text("interval_80"), "rgba(0,114,178,.20)") : []),
    ...others.map(grey),
    line(recent(ofScenario(rows, "observed")), key, text("observed"), INK),
    line(chosen, key, state.scenario, BLUE, { width: 3 }),
  ];
}

function overTime(more = {}) {
  const marker = { type: "line", x0: state.year, x1: state.year, yref: "paper", y0: 0, y1: 1 };
  return { shapes: [{ ...marker, layer: "below", line: { color: "#8793a0", width: 1, dash: "dot" } }], ...more };
}

function plotted(traces, { xaxis = {}, yaxis = {}, ...more } = {}) {
  const axis = { fixedrange: true, automargin: true, gridcolor: "#eceef0", zerolinecolor: GREY };
  const layout = {
    font: { family: "system-ui, sans-serif", size: 12, color: "#55626f" },
    margin: { l: 8, r: 12, t: 8, b: 8 },
    separators: state.lang === "es" ? ",." : ".,",
    showlegend: true,
    legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom", traceorder: "normal" },
    hoverlabel: { namelength: -1 },
    xaxis: { ...axis, showgrid: false, tickformat: "d", ticks: "outside", tickcolor: GREY, ...xaxis },
    yaxis: { ...axis, tickformat: ",~r", ticklabelstandoff: 6, ...yaxis },
    ...more,
  };
  return (node) => Plotly.react(node, traces, layout, { displayModeBar: false, responsive: true });
}

// The first label stands at the top. Positions stand for labels, as two regions may share a name.
function rankedBars(labels, values, colors, shown) {
  const positions = labels.map((_, index) => index);
  const short = (label) => plain(label.length > 34 ? `${label.slice(0, 33)}…` : label);
  const trace = {
    type: "bar", orientation: "h", y: positions, x: values, marker: { color: colors },
    text: shown, textposition: "auto", textangle: 0, hovertext: labels.map(plain), hoverinfo: "text",
  };
  return plotted([trace], {
    showlegend: false,
    xaxis: { tickformat: ",~r", showgrid: true, ticks: "" },
    yaxis: { tickvals: positions, ticktext: labels.map(short), autorange: "reversed", showgrid: false, zeroline: false },
  });
}
