// The reader's choices live in the address, so that reload, Back and a copied link all keep them.
const DECIMALS = { total_fertility: 2, life_expectancy: 1, net_migration: 0, homes_built: 0 };
const LEVERS = Object.keys(DECIMALS);
const [YEARS_TO_SHOW, YEARS_TO_CHANGE] = [15, 5];

const release = {};
const state = {};

function readAddress() {
  const given = new URLSearchParams(location.hash.slice(1));
  const { regions, scenarios, base_year: base } = release.about;
  const oneOf = (key, known, usual = known[0]) => (known.includes(given.get(key)) ? given.get(key) : usual);
  const numberAt = (key, usual) => (given.get(key) && Number.isFinite(Number(given.get(key))) ? Number(given.get(key)) : usual);
  Object.assign(state, {
    lang: oneOf("lang", LANGUAGES, navigator.language.startsWith("es") ? "es" : "en"),
    region: oneOf("region", pluck(regions, "region")),
    scenario: oneOf("scenario", pluck(scenarios, "scenario")),
    year: numberAt("year", base + YEARS_TO_SHOW),
    changes: Object.fromEntries(LEVERS.map((name) => [
      name, { value: numberAt(name, 0), year: numberAt(`${name}_year`, base + YEARS_TO_CHANGE) },
    ])),
  });
}

function address() {
  const { lang, region, scenario, year } = state;
  const kept = new URLSearchParams({ lang, region, scenario, year });
  for (const [name, change] of Object.entries(state.changes)) {
    if (change.value) kept.set(name, change.value);
    if (change.value || change.year !== release.about.base_year + YEARS_TO_CHANGE) kept.set(`${name}_year`, change.year);
  }
  return `#${kept}`;
}

// An address, or another scenario's choices, may hold what the controls cannot show.
function keepWithin({ levers, last_year: lastYear }) {
  const base = release.about.base_year;
  const within = (value, low, high) => Math.min(Math.max(value, low), high);
  state.year = within(Math.round(state.year), base + 1, lastYear);
  for (const [name, change] of Object.entries(state.changes)) {
    const lever = levers[name];
    const value = lever ? within(Math.round(change.value / lever.step) * lever.step, lever.low, lever.high) : 0;
    change.value = Number(value.toFixed(DECIMALS[name]));
    if (lever) change.year = within(Math.round(change.year), base, lever.last_year);
  }
  if (state.changes.net_migration.value) state.changes.homes_built.value = 0;
}

const movedLevers = () => LEVERS.filter((name) => state.changes[name].value);
