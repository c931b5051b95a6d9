// The controls. Whatever changes one forgets the answer first, so no figure outlives its question.
// `reach` has the levers of the chosen scenario and region, and `trouble` is why there is no answer.
let [reach, answer, trouble, asking] = [null, null, null, null];

class Trouble extends Error {}

async function post(path, question, signal) {
  const response = await fetch(path, { method: "POST", body: JSON.stringify(question), signal }).catch(() => null);
  if (!response) throw new Trouble("stopped");
  const found = await response.json().catch(() => null);
  signal.throwIfAborted();
  if (response.ok && found) return found;
  throw new Trouble(response.status === 422 && question.assumptions?.length ? "out_of_reach" : "failed");
}

function forget() {
  asking?.abort();
  // A shorter sentence would move a slider from under the pointer.
  byId("lede").style.minHeight = `${byId("lede").offsetHeight}px`;
  [answer, trouble, asking] = [null, null, null];
  if (reach?.region !== state.region || reach?.scenario !== state.scenario) reach = null;
  show();
}

async function ask() {
  forget();
  const controller = (asking = new AbortController());
  const { region, scenario } = state;
  try {
    reach ??= { region, scenario, ...await post("levers", { based_on: scenario, region }, controller.signal) };
    if (!reach.last_year) throw new Trouble("not_projected");
    keepWithin(reach);
    history.replaceState(null, "", address());
    show();
    const assumptions = movedLevers().map((parameter) => {
      const { year, value } = state.changes[parameter];
      return { parameter, year, region, value, change: "add" };
    });
    answer = await post("what-if", { based_on: scenario, region, year: state.year, assumptions }, controller.signal);
  } catch (error) {
    if (controller !== asking) return;
    if (!(error instanceof Trouble)) throw error;
    trouble = error.message;
  }
  await show();
}

function remember() {
  if (address() !== location.hash) history.pushState(null, "", address());
}

function choose() {
  remember();
  ask();
}

function showLever(name) {
  const [card, lever, change] = [byId(`lever-${name}`), reach?.levers[name], state.changes[name]];
  card.hidden = !lever;
  if (!lever) return;
  const [title, years] = [text(`lever_${name}`), byId(`${name}_year`)];
  card.classList.toggle("moved", Boolean(change.value));
  card.querySelector("label").textContent = title;
  card.querySelector("output").textContent = change.value ? signed(change.value, DECIMALS[name]) : text("no_change");
  card.querySelector(".ends").replaceChildren(...[lever.low, lever.high].map((end) => element("span", {}, signed(end, DECIMALS[name]))));
  card.querySelector(".plot").setAttribute("aria-label", title);
  Object.assign(byId(name), { min: lever.low, max: lever.high, step: lever.step, value: change.value });
  const base = release.about.base_year;
  const count = lever.last_year - base + 1;
  if (years.length !== count) years.replaceChildren(...Array.from({ length: count }, (_, ahead) => element("option", {}, base + ahead)));
  years.value = change.year;
  years.setAttribute("aria-label", text("year_of", title));
}

async function show() {
  const { dataset, is_synthetic: isSynthetic, scenarios, base_year: base } = release.about;
  document.documentElement.lang = state.lang;
  for (const node of document.querySelectorAll("[data-text]")) node.textContent = text(node.dataset.text);
  byId("banner").textContent = isSynthetic ? text("banner") : "";
  byId("kicker").textContent = text("kicker", dataset);
  const { description } = scenarios.find((row) => row.scenario === state.scenario);
  byId("description").textContent = (state.lang === "es" && SPANISH_DESCRIPTIONS.get(state.scenario)) || description;
  byId("region").value = state.region;
  byId("scenario").value = state.scenario;
  Object.assign(byId("year"), { min: base + 1, max: reach?.last_year ?? state.year, value: state.year, disabled: !reach?.last_year });
  byId("year-shown").textContent = state.year;
  LEVERS.forEach(showLever);
  byId("guide").hidden = !reach?.last_year;
  if (reach?.levers.homes_built) byId("guide").firstChild.append(text("homes_or_migration"));
  byId("trouble").hidden = !trouble;
  byId("retry").hidden = !["stopped", "failed"].includes(trouble);
  byId("error").textContent = trouble ? text(`trouble_${trouble}`) : "";
  byId("lede").textContent = trouble ? "" : text("working");
  byId("results").hidden = Boolean(trouble);
  document.body.classList.toggle("has-answer", Boolean(answer));
  document.body.setAttribute("aria-busy", !trouble);
  const shown = answer;
  if (!shown) return;
  await showAnswer(shown);
  if (shown === answer) document.body.setAttribute("aria-busy", false);
}

// A slider that is dragged back to where it began fires no change, but has forgotten its answer.
function slider(node, set) {
  node.oninput = () => { set(Number(node.value)); forget(); };
  node.onchange = choose;
  node.onpointerup = () => setTimeout(() => asking ?? choose());
  return node;
}

function leverCard(name) {
  const rival = { homes_built: "net_migration", net_migration: "homes_built" }[name];
  const input = slider(element("input", { id: name, type: "range" }), (value) => {
    state.changes[name].value = value;
    if (rival) state.changes[rival].value = 0;
  });
  const years = element("select", { id: `${name}_year`, onchange: () => { state.changes[name].year = Number(years.value); choose(); } });
  return element(
    "article", { id: `lever-${name}`, class: "card", hidden: "" }, element("h3", {}, element("label", { for: name })),
    element("div", { class: "setting" }, element("output", { for: name }), element("span", { "data-text": "by_year" }), years),
    input, element("div", { class: "ends" }), element("div", { id: `path-${name}`, class: "plot answered", role: "img" }),
  );
}

function layOut({ regions, scenarios }) {
  byId("region").append(...regions.map((row) => element("option", { value: row.region }, "\u2003".repeat(row.level) + row.name)));
  byId("scenario").append(...scenarios.map((row) => element("option", { value: row.scenario, title: row.description }, row.scenario)));
  byId("levers").append(...LEVERS.map(leverCard));
  byId("charts").append(...CHARTS.map((id) => element(
    "article", { id, class: "card" }, element("h3"), element("p", { class: "unit" }), element("div", { class: "plot", role: "img" }),
  )));
  const startAgain = () => { for (const change of Object.values(state.changes)) change.value = 0; choose(); };
  byId("reset").onclick = startAgain;
  // So many migrants or homes mean something else in another region.
  byId("region").onchange = (event) => { state.region = event.target.value; startAgain(); };
  byId("scenario").onchange = (event) => { state.scenario = event.target.value; choose(); };
  slider(byId("year"), (year) => { state.year = year; });
  byId("retry").onclick = ask;
  byId("language").onclick = () => { state.lang = LANGUAGES.find((lang) => lang !== state.lang); remember(); show(); };
  window.onpopstate = () => { readAddress(); ask(); };
}

fetch("about").then((response) => response.json()).then((about) => {
  layOut((release.about = about));
  readAddress();
  ask();
});
