"use strict";
const OVERVIEW = { runtime: "times.Solve.time_solve", depth: "runs.Costs.track_depth", odds: "runs.Odds.track_failure" };
const ON_CHIP = "chips.OnChip.track_failure";
const LATEST = { runtime: OVERVIEW.runtime, ...Object.fromEntries(resources), success: OVERVIEW.odds };
const MOST_ROWS = 500;
const element = (id) => document.getElementById(id);
const distinct = (values) => [...new Set(values)].sort(new Intl.Collator("en", { numeric: true }).compare);
const here = () => lines.filter((line) => line.machine === element("machine").value);
const newest = () => here().reduce((place, line) => Math.max(place, line.points.at(-1)[0]), -1);

// The page's address holds the choice of each of these menus, so that a view can be shared.
const MENUS = ["machine", "instance", "benchmark", "where"];
const opened = new URLSearchParams(location.search);
const addressOf = (changes) => `?${new URLSearchParams({ ...Object.fromEntries(MENUS.map((id) => [id, element(id).value])), ...changes })}`;
const remember = () => history.replaceState(null, "", addressOf({}) + location.hash);

// Keeps the choice, or at first that of the address, if it is on offer.
function offer(id, values, preferred) {
  const chosen = [element(id).value || opened.get(id), preferred].find((value) => values.includes(value)) ?? values[0];
  element(id).replaceChildren(...values.map((value) => new Option(titleOf(value), value, false, value === chosen)));
  return chosen;
}

// Cells are strings or nodes, never markup.
function fill(id, headings, rows) {
  element(id).replaceChildren(...[headings, ...rows].map((cells, number) => {
    const row = make("tr");
    for (const cell of cells) row.appendChild(make(number ? "td" : "th")).append(...[cell].flat());
    return row;
  }));
}

// The legend: each line's marker with its figures at the latest commit, if it was measured there.
function legend(id, drawn, columns) {
  const latest = newest();
  fill(id, ["line", ...Object.keys(columns)], distinct(drawn.map((line) => line.label)).map((label) => {
    const { colour, glyph } = lookOf(label);
    const own = drawn.filter((each) => each.label === label);
    const key = [make("span", { className: "key", textContent: glyph, style: `color: ${colour}` }), label];
    const last = Math.max(...own.map((line) => line.points.at(-1)[0]));
    if (last < latest) return [key, make("i", { textContent: `last measured at ${commits[last].hash}` })];
    return [key, ...Object.values(columns).map((name) => shown(valueAt(sibling(own[0], name), latest), name))];
  }));
  for (const words of element(id).querySelectorAll("i")) {
    Object.assign(words.parentElement, { className: "unmeasured", colSpan: Object.keys(columns).length });
  }
}

function overview() {
  const main = here().filter((line) => Object.values(OVERVIEW).includes(line.name));
  const instances = distinct(main.map((line) => line.instance));
  const instance = offer("instance", instances, "lps random-2-7"); // small enough for every solver
  const drawn = main.filter((line) => line.instance === instance);
  for (const [id, name] of Object.entries(OVERVIEW)) draw(element(id), name, drawn.filter((line) => line.name === name));
  legend("latest", drawn, LATEST);
  // Only the smallest inputs survive on a chip, so that plot follows just the instance's problem.
  const onChip = here().filter((line) => line.name === ON_CHIP && line.instance.split(" ")[0] === instance?.split(" ")[0]);
  draw(element("success"), ON_CHIP, onChip);
  legend("chip", onChip, { [onChip[0]?.instance ?? ""]: ON_CHIP });
  const [, , context] = drawn.map((line) => line.points.at(-1)).sort(([a], [b]) => a - b).at(-1) ?? [];
  element("context").textContent = context === undefined ? "" : `Latest: ${contextWords(contexts[context]).join("; ")}.`;
}

function explore() {
  const name = offer("benchmark", distinct(here().map((line) => line.name)), "circuits.Compiled.track_two_qubit_gates");
  const own = here().filter((line) => line.name === name);
  const instance = offer("where", distinct(own.map((line) => line.instance)));
  const drawn = own.filter((line) => line.instance === instance);
  draw(element("plot"), name, drawn);
  const names = drawn.length ? [name, ...companions(drawn[0]).map((line) => line.name)] : [];
  legend("figures", drawn, Object.fromEntries(names.map((each) => [titleOf(each).split(".").at(-1), each])));
}

function regressions() {
  const steps = here().flatMap((line) => line.findings.map((finding) => ({ ...finding, line })));
  const rank = ({ line, cause }) => 2 * (cause !== "commit") + (units[line.name] === "seconds");
  steps.sort((a, b) => b.at - a.at || rank(a) - rank(b) || a.line.name.localeCompare(b.line.name));
  const rows = steps.slice(0, MOST_ROWS).map(({ line, from, at, span, before, after, cause, words }) => {
    const onclick = (event) => {
      event.preventDefault();
      element("benchmark").value = line.name;
      explore();
      element("where").value = line.instance;
      explore();
      location.hash = "explore";
      element("explore").scrollIntoView();
      remember();
    };
    const href = `${addressOf({ benchmark: line.name, where: line.instance })}#explore`;
    const link = make("a", { href, className: "to-plot", textContent: `${line.instance} ${line.label}`, onclick });
    const why = make("span", { className: cause, textContent: [causeWords({ cause, span }), words].filter(Boolean).join(": ") });
    const which = span === 1 ? toCommit(at) : `after ${commits[from].hash}, up to ${commits[at].hash}`;
    return [which, toComparison(from, at), why, titleOf(line.name), link, shown(before, line.name), shown(after, line.name)];
  });
  if (steps.length > MOST_ROWS) rows.push([`and ${steps.length - MOST_ROWS} earlier ones`]);
  const headings = ["commit", "changes", "came with", "benchmark", "case", "before", "after"];
  fill("worse", steps.length ? headings : ["Nothing got worse."], rows);

  const own = events.filter(({ machine }) => machine === element("machine").value).sort((a, b) => b.at - a.at);
  const told = ({ cause, words }) => (cause in CAUSES ? `${CAUSES[cause].words}: ${words}` : "It could not be installed or imported, and will be tried again.");
  fill("events", own.length ? ["at commit", "what changed"] : ["Nothing but the code changed."], own.map((event) => [toCommit(event.at), told(event)]));

  const latest = newest();
  const fresh = steps.filter(({ at, cause }) => at === latest && cause === "commit");
  const where = fresh.every(({ span }) => span === 1) ? "the latest commit" : "the latest commits";
  const broken = own.some(({ at, cause }) => at > latest && cause === "install");
  element("alert").textContent = broken ? "The latest commit could not be measured" : fresh.length ? `${fresh.length} worse in ${where}` : "";
}

function everything() {
  overview();
  regressions();
  explore();
}

const freshest = lines.reduce((a, b) => (b.points.at(-1)[0] > a.points.at(-1)[0] ? b : a), lines[0]);
offer("machine", distinct([...lines, ...events].map((each) => each.machine)), freshest?.machine);
element("machine").onchange = everything;
element("instance").onchange = overview;
element("benchmark").onchange = element("where").onchange = explore;
document.addEventListener("change", remember);
everything();
