"use strict";
const OVERVIEW = { runtime: "times.Solve.time_solve", depth: "runs.Costs.track_depth", odds: "runs.Odds.track_failure" };
const ON_CHIP = "chips.OnChip.track_failure";
const LATEST = { runtime: OVERVIEW.runtime, ...Object.fromEntries(resources), success: OVERVIEW.odds };
const MOST_ROWS = 500;
const element = (id) => document.getElementById(id);
const distinct = (values) => [...new Set(values)].sort(new Intl.Collator("en", { numeric: true }).compare);
const here = () => lines.filter((line) => line.machine === element("machine").value);
const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

// Keeps the choice if it is still on offer.
function offer(id, values, preferred) {
  const chosen = [element(id).value, preferred].find((value) => values.includes(value)) ?? values[0];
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

// The legend: each line's marker with its latest figures.
function legend(id, drawn, labels, columns) {
  fill(id, ["line", ...Object.keys(columns)], labels.map((label, number) => {
    const { colour, glyph } = lookOf(number);
    const line = drawn.find((each) => each.label === label);
    const latest = Object.values(columns).map((name) => shown(sibling(line, name)?.points.at(-1)[1], name));
    return [[make("span", { className: "key", textContent: glyph, style: `color: ${colour}` }), label], ...latest];
  }));
}

function overview() {
  const main = here().filter((line) => Object.values(OVERVIEW).includes(line.name));
  const instances = distinct(main.map((line) => line.instance));
  const instance = offer("instance", instances, "lps random-2-7"); // small enough for every solver
  const drawn = main.filter((line) => line.instance === instance);
  const labels = distinct(drawn.map((line) => line.label));
  for (const [id, name] of Object.entries(OVERVIEW)) draw(element(id), name, drawn.filter((line) => line.name === name), labels);
  legend("latest", drawn, labels, LATEST);
  // Only the smallest inputs survive on a chip, so that plot follows just the instance's problem.
  const onChip = here().filter((line) => line.name === ON_CHIP && line.instance.split(" ")[0] === instance?.split(" ")[0]);
  const sdks = distinct(onChip.map((line) => line.label));
  draw(element("success"), ON_CHIP, onChip, sdks);
  legend("chip", onChip, sdks, { [onChip[0]?.instance ?? ""]: ON_CHIP });
  const [, , context] = drawn.map((line) => line.points.at(-1)).sort(([a], [b]) => a - b).at(-1) ?? [];
  element("context").textContent = context === undefined ? "" : `Latest: ${contextWords(contexts[context]).join("; ")}.`;
}

function explore() {
  const name = offer("benchmark", distinct(here().map((line) => line.name)), "circuits.Compiled.track_two_qubit_gates");
  const own = here().filter((line) => line.name === name);
  const instance = offer("where", distinct(own.map((line) => line.instance)));
  const drawn = own.filter((line) => line.instance === instance);
  const labels = distinct(drawn.map((line) => line.label));
  draw(element("plot"), name, drawn, labels);
  const names = drawn.length ? [name, ...companions(drawn[0]).map((line) => line.name)] : [];
  legend("figures", drawn, labels, Object.fromEntries(names.map((each) => [titleOf(each).split(".").at(-1), each])));
}

const named = (at) => `${commits[at].hash} ${commits[at].subject}`;

function regressions() {
  const steps = here().flatMap((line) => line.findings.map((finding) => ({ ...finding, line })));
  const rank = ({ line, cause }) => 2 * (cause !== "commit") + (units[line.name] === "seconds");
  steps.sort((a, b) => b.at - a.at || rank(a) - rank(b) || a.line.name.localeCompare(b.line.name));
  const rows = steps.slice(0, MOST_ROWS).map(({ line, from, at, before, after, cause, words }) => {
    const onclick = () => {
      element("benchmark").value = line.name;
      explore();
      element("where").value = line.instance;
      explore();
    };
    const link = make("a", { href: "#explore", textContent: `${line.instance} ${line.label}`, onclick });
    const why = make("span", { className: cause, textContent: [CAUSES[cause].words, words].filter(Boolean).join(": ") });
    return [named(at), commits[from].hash, why, titleOf(line.name), link, shown(before, line.name), shown(after, line.name)];
  });
  if (steps.length > MOST_ROWS) rows.push([`and ${steps.length - MOST_ROWS} earlier ones`]);
  const headings = ["commit", "since", "came with", "benchmark", "case", "before", "after"];
  fill("worse", steps.length ? headings : ["Nothing got worse."], rows);

  const own = events.filter(({ machine }) => machine === element("machine").value).sort((a, b) => b.at - a.at);
  const told = ({ cause, words }) => (cause in CAUSES ? `${CAUSES[cause].words}: ${words}` : "It could not be installed or imported, and will be tried again.");
  fill("events", own.length ? ["at commit", "what changed"] : ["Nothing but the code changed."], own.map((event) => [named(event.at), told(event)]));

  const newest = Math.max(...here().map((line) => line.points.at(-1)[0]));
  const count = steps.filter(({ at, cause }) => at === newest && cause === "commit").length;
  const broken = own.some(({ at, cause }) => at > newest && cause === "install");
  element("alert").textContent = broken ? "The latest commit could not be measured" : count ? `${count} worse in the latest commit` : "";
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
everything();
