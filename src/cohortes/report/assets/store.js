// The release's data, and the reader's selection.
const state = { lang: "en", region: "", scenario: "", year: 0, measure: "change_pct" };
const release = {};

async function load() {
  const packed = Uint8Array.from(atob(document.getElementById("data").textContent), (c) => c.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  Object.assign(release, await new Response(stream).json());
  release.regions = new Map(select("regions").rows.map((row) => [row.region, row]));
}

// The rows whose columns have one of the wanted values, with the query that gives just those.
function select(name, wanted = {}) {
  const table = release.tables[name];
  if (!table) return { rows: [], sql: "", columns: [] };
  const filters = Object.entries(wanted).map(([column, values]) => [column, [values].flat()]);
  const tests = filters.map(([column, allowed]) => {
    const { labels, values } = table.columns[column];
    return [values, new Set(labels ? allowed.map((label) => labels.indexOf(label)) : allowed)];
  });
  const columns = Object.entries(table.columns);
  const rows = [];
  for (let i = 0; i < table.length; i++) {
    if (!tests.every(([values, allowed]) => allowed.has(values[i]))) continue;
    rows.push(Object.fromEntries(columns.map(([key, c]) => [key, c.labels ? c.labels[c.values[i]] : c.values[i]])));
  }
  const conditions = filters.map(([column, allowed]) => `${column} in (${allowed.map(literal).join(", ")})`);
  const sql = filters.length ? `select * from (\n${table.sql}\n)\nwhere ${conditions.join(" and ")}` : table.sql;
  return { rows, sql, columns: Object.keys(table.columns) };
}

const literal = (value) => (typeof value === "string" ? `'${value.replaceAll("'", "''")}'` : value);
const nameOf = (code) => release.regions.get(code)?.name ?? code;
const selectCurrent = (name, more = {}) => select(name, { scenario: state.scenario, region: state.region, ...more });
const withPast = (name) => selectCurrent(name, { scenario: ["observed", state.scenario] });
const ofScenario = (rows, scenario) => rows.filter((row) => row.scenario === scenario);

// Some tables hold every fifth year: the nearest to the chosen one, beside the last observed.
function nearestYear(name) {
  return nearest(ofScenario(withPast(name).rows, state.scenario).map((row) => row.year), state.year);
}

function nearest(years, wanted) {
  const distance = (year) => Math.abs(year - wanted);
  return years.reduce((best, year) => (distance(year) < distance(best) ? year : best), release.about.base_year);
}

function csv({ rows, columns }) {
  const cell = (value) => {
    if (typeof value !== "string") return value ?? "";
    // A spreadsheet would run text that begins like a formula.
    return `"${value.replace(/^(?=[=+\-@\t\r])/, "'").replaceAll('"', '""')}"`;
  };
  const lines = [columns, ...rows.map((row) => columns.map((key) => cell(row[key])))];
  return "\ufeff" + lines.map((line) => line.join(",") + "\r\n").join("");
}
