"use strict";
const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

// A link to a page of the repository's remote, or just its words if the remote has no web pages.
function remoteLink(page, textContent, at, from = at) {
  if (!links) return textContent;
  const [before, after] = [from, at].map((place) => encodeURIComponent(commits[place].id));
  const href = links[page].replace("{old}", before).replace("{new}", after);
  return make("a", { href, textContent, className: page === "commit" ? "to-commit" : "to-comparison" });
}

const toCommit = (at) => [remoteLink("commit", commits[at].hash, at), ` ${commits[at].subject}`];
const toComparison = (from, at) => remoteLink("comparison", `${commits[from].hash}..${commits[at].hash}`, at, from);

// What a click on a point shows below its plot: its commit, and the step that leads to it.
function aboutPoint(line, index) {
  const [at] = line.points[index];
  const finding = line.findings.find((each) => each.at === at);
  const from = finding?.from ?? line.points[index - 1]?.[0];
  const step = from === undefined ? [] : [make("br"), "The step to this point: ", toComparison(from, at), "."];
  return [...toCommit(at), ...step, finding ? ` It is worse, and that came with ${causeWords(finding)}.` : ""];
}
