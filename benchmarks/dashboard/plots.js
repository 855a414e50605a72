"use strict";
const { commits, links, colours, emulated, usual, contexts, units, resources, lines, findings, events } = JSON.parse(document.getElementById("data").textContent);
for (const line of lines) {
  const words = line.case.split(" ");
  line.instance = words.slice(0, 2).join(" ");
  line.label = (words.slice(2).join(" ") || "all") + (emulated.includes(words[2]) ? " (emulated)" : "") + (line.environment && ` (${line.environment})`);
  line.findings = [];
}
for (const finding of findings) lines[finding.line].findings.push(finding);

// What a step came with, and how the plots mark it. Only a commit's own fault gets a red ring.
const CAUSES = {
  commit: { words: "", mark: { name: "worse", symbol: "circle-open", color: "#d0021b" } },
  accepted: { words: ", accepted", mark: { name: "wanted", symbol: "square-open", color: "#8a94a3" } },
  traded: { words: ", as a trade", mark: { name: "wanted", symbol: "square-open", color: "#8a94a3" } },
  dependency: { words: "a dependency" },
  machine: { words: "another machine" },
};

// Where commits between two points were not measured, no single one of them is blamed.
function causeWords({ cause, span }) {
  const { words, mark } = CAUSES[cause];
  if (!mark) return words;
  return (span === 1 ? "the commit" : span ? `one or more of ${span} commits` : "a range of commits") + words;
}

// asv tracks the chance of failure, and the page shows that of success.
const isChance = (name) => name.endsWith("track_failure");
const titleOf = (name) => name.replace(/track_failure$/, "success");

function contextWords({ processor, versions }) {
  const listed = Object.entries(versions).map((entry) => entry.join(" "));
  return [processor, listed.slice(0, 3).join(", ") || "versions not recorded", listed.slice(3).join(", ")].filter(Boolean);
}

const SYMBOLS = [["circle", "○"], ["square", "□"], ["diamond", "◇"], ["triangle-up", "△"], ["triangle-down", "▽"],
  ["triangle-left", "◁"], ["triangle-right", "▷"], ["star", "☆"], ["pentagon", "⬠"], ["hexagon", "⬡"], ["bowtie", "⋈"]];
const DASHES = ["solid", "dash", "dot", "dashdot", "longdash"];
const SHADES = [1, 0.8, 0.6];

// A line's look follows from its label alone, so it is the same in every plot, whatever else is drawn.
// Its solver gives the hue, as in a report. Lines often coincide, so the hollow markers differ in size too.
function lookOf(label) {
  const digest = (text) => [...text].reduce((sum, letter) => Math.imul(sum ^ letter.codePointAt(0), 16777619) >>> 0, 2166136261);
  const [solver] = label.split(" ");
  const pick = (choices) => choices[digest(label) % choices.length];
  const place = usual.indexOf(label); // each solver with its default settings has a marker of its own
  const [symbol, glyph] = SYMBOLS[place] ?? pick(SYMBOLS);
  const shade = place < 0 ? pick(SHADES) : 1;
  const colour = Object.hasOwn(colours, solver)
    ? `rgb(${colours[solver].match(/\w\w/g).map((part) => Math.round(shade * parseInt(part, 16))).join(", ")})`
    : `hsl(${digest(label) % 360}, 70%, 40%)`;
  return { colour, symbol, glyph, dash: pick(DASHES), size: pick([7, 9, 11, 13]) };
}

function chance(failure) {
  if (failure < 1e-24) return "1";
  if (failure < 1e-12) return ">0.999999999999";
  return (1 - failure).toFixed(Math.max(3, 1 - Math.floor(Math.log10(failure))));
}

function shown(value, name) {
  if (value === undefined) return "";
  if (value === null) return "failed";
  if (isChance(name)) return chance(value);
  if (units[name] === "seconds") return value < 1 ? `${+(1000 * value).toPrecision(3)} ms` : `${+value.toPrecision(3)} s`;
  if (units[name] === "bytes") return `${Math.round(value / 1e6)} MB`;
  return value && value < 0.01 ? value.toExponential(2) : value.toLocaleString("en", { maximumFractionDigits: value < 100 ? 3 : 0 });
}

// Plotly reads some tags in its texts, and a commit's subject must stay text.
function plain(text) {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

function valueAt(line, place) {
  return line?.points.find(([at]) => at === place)?.[1];
}

// The line of another benchmark that shows the same case.
function sibling(line, name) {
  return lines.find((other) => other.name === name
    && ["machine", "case", "environment"].every((key) => other[key] === line[key]));
}

// Depth means little without width and gate count.
function companions(line) {
  if (!line.name.endsWith("depth")) return [];
  const names = [line.name.replace(/track_\w+/, "track_qubits"), line.name.replace(/depth$/, "gates")];
  return names.map((name) => sibling(line, name)).filter(Boolean);
}

// A chance of success is drawn by its number of nines, or 0.999999 and 0.9999 would look alike.
function heights(line, byNines) {
  const height = byNines ? (value) => -Math.log10(Math.max(value, 1e-12)) : (value) => (isChance(line.name) ? 1 - value : value);
  return line.points.map(([, value]) => (value === null ? null : height(value)));
}

function axisFor(name, all, byNines) {
  const [low, high] = [Math.min(...all), Math.max(...all)];
  if (byNines) {
    const step = high - low > 2 ? [1] : [1, 3];
    const failures = [...Array(13).keys()].flatMap((power) => step.map((times) => times / 10 ** power)).filter((f) => f <= 1);
    const ticktext = failures.map((failure) => (1 - failure).toFixed(12).replace(/\.?0+$/, "") || "0");
    return { tickvals: failures.map((f) => -Math.log10(f)), ticktext, range: [Math.floor(low) - 0.2, Math.ceil(high) + 0.2] };
  }
  if (name.startsWith("chips.")) return { range: [Math.max(0, low - 0.05), Math.min(1, high + 0.05)] };
  const wide = low > 0 && high > 8 * low;
  const logarithmic = { type: "log", dtick: high > 100 * low ? 1 : "D2", minorloglabels: "complete" };
  const exponentformat = low > 1e-5 && high < 1e7 ? "none" : "e";
  return { title: { text: isChance(name) ? `success, ${units[name]}` : units[name] }, exponentformat, ...(wide ? logarithmic : { rangemode: "tozero" }) };
}

function draw(holder, name, drawn) {
  const byNines = name === "runs.Odds.track_failure";
  const marks = Object.fromEntries([CAUSES.accepted, CAUSES.commit].map(({ mark: { name, ...look } }) => [name,
    { x: [], y: [], name, mode: "markers", hoverinfo: "skip", marker: { ...look, size: 24, line: { width: 2.5 } } }]));
  const traces = drawn.map((line) => {
    const { colour, symbol, dash, size } = lookOf(line.label);
    const y = heights(line, byNines);
    const others = companions(line);
    const text = line.points.map(([at, value, context, paired], n) => {
      const finding = line.findings.find((each) => each.at === at);
      const cause = CAUSES[finding?.cause];
      marks[cause?.mark?.name]?.x.push(at);
      marks[cause?.mark?.name]?.y.push(y[n] ?? y.slice(0, n).findLast((height) => height !== null));
      return [
        line.label,
        shown(value, name) + (units[name] === "seconds" && !paired ? ", not paired" : ""),
        ...(cause ? [`worse; it came with ${causeWords(finding)}`] : []),
        ...others.map((other) => `${shown(valueAt(other, at), other.name)} ${units[other.name]}`),
        `${commits[at].hash}, ${commits[at].date}`,
        commits[at].subject.slice(0, 60),
        ...contextWords(contexts[context]),
      ].map(plain).join("<br>");
    });
    return { x: line.points.map(([at]) => at), y, text, name: plain(line.label), hoverinfo: "text", mode: "lines+markers",
      line: { color: colour, dash, width: 1.8 }, marker: { symbol: `${symbol}-open`, size, line: { width: 1.5 } } };
  });
  const all = traces.flatMap((trace) => trace.y).filter((height) => height !== null);
  const every = Math.ceil(commits.length / 10);
  const ticks = [...commits.keys()].filter((at) => (commits.length - 1 - at) % every === 0);
  const changes = events.filter(({ machine, cause }) => machine === drawn[0]?.machine && cause in CAUSES);
  const between = ({ at }) => ({ xref: "x", yref: "paper", x: at - 0.5, x0: at - 0.5, x1: at - 0.5, y: 1, y0: 0, y1: 1 });
  const captions = changes.length > 3 ? [] : changes.map((event) => ({ ...between(event), showarrow: false,
    xanchor: event.at > commits.length / 2 ? "right" : "left", yanchor: event.cause === "machine" ? "top" : "bottom", font: { color: "#566070" },
    text: plain(event.cause === "machine" ? CAUSES.machine.words : event.words.slice(0, 40)) }));
  Plotly.react(holder, [...traces, ...Object.values(marks)], {
    shapes: changes.map((event) => ({ ...between(event), type: "line", line: { color: "#8a94a3", dash: "dot", width: 1.5 } })),
    height: 330,
    margin: { l: 20, r: 10, t: 20, b: 20 },
    showlegend: false,
    font: { family: "system-ui, sans-serif", size: 11 },
    xaxis: { tickvals: ticks, ticktext: ticks.map((at) => commits[at].hash), tickangle: -35, range: [-0.4, commits.length - 0.6], zeroline: false, automargin: true },
    yaxis: { automargin: true, zeroline: false, ...(all.length ? axisFor(name, all, byNines) : { visible: false }) },
    annotations: all.length ? captions : [{ text: "not measured on this instance", showarrow: false, xref: "paper", yref: "paper", x: 0.5, y: 0.5 }],
  }, { responsive: true, displayModeBar: false });
  holder.nextElementSibling.replaceChildren();
  holder.removeAllListeners("plotly_click");
  holder.on("plotly_click", ({ points: [{ curveNumber, pointIndex }] }) => {
    holder.nextElementSibling.replaceChildren(...aboutPoint(drawn[curveNumber], pointIndex));
  });
}
