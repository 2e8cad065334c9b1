// The comparison's HTML report.
import assert from "node:assert/strict";
import { join } from "node:path";
import { it } from "node:test";
import { pathToFileURL } from "node:url";

import { bench } from "./actions.js";

/** @type {import("playwright-core").Page} */
let page;

/** The charts' labels that are cut off, under 10 pixels high or on top of another. */
const illegibleLabels = () => page.$$eval("figure svg:visible text", (labels) => {
  const boxes = labels.map((label) => label.getBoundingClientRect());
  const overlap = (one, other) => one !== other && one.left < other.right &&
    other.left < one.right && Math.abs(one.y - other.y) < one.height / 2;
  return labels.filter((label, index) => {
    const box = boxes[index];
    const frame = label.ownerSVGElement.getBoundingClientRect();
    const pixels = parseFloat(getComputedStyle(label).fontSize) * label.getScreenCTM().a;
    const isCut = box.left < frame.left || box.right > frame.right;
    return isCut || pixels < 10 || boxes.some((other) => overlap(box, other));
  }).map((label) => label.textContent);
});

export function reportCases() {
  it("draws a self-contained report", async () => {
    const report = join(bench.folder, "report.html");
    const runs = ["bfs", "bidirectional", "a-star:manhattan", "greedy:linear-conflict"];
    const sweep = "compare --size 4x4 --sweep 24 --count 3 --memory 2MB --html".split(" ");
    bench.run("pdb-lab", [...sweep, report, ...runs.map((run) => `--run=${run}`)]);
    page = await bench.open(pathToFileURL(report).href);
    await bench.screenshot("report");
    const drawn = await page.evaluate(() => ({
      bars: document.querySelectorAll(".wide rect").length,
      lines: [...document.querySelectorAll("polyline")]
        .filter((line) => line.getTotalLength() > 50).length,
      failed: document.querySelector(".bars svg").querySelectorAll("rect.failed").length,
    }));
    assert.deepEqual(drawn, { bars: 4 * 4, lines: 3 * 4, failed: 1 });
    assert.deepEqual(await illegibleLabels(), []);
    assert.match(await page.textContent("main"), /1 out of memory, dropped at depth 1\d/);
    await page.hover(".panel .colour1");
    assert.ok(await page.$eval("g.colour0", (line) => getComputedStyle(line).opacity < 1));
    assert.deepEqual(bench.requests, [pathToFileURL(report).href]);
    assert.deepEqual(bench.problems, []);
    for (const width of [600, 360]) {
      await bench.open(pathToFileURL(report).href, { width });
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
      assert.equal(await page.locator(".bars rect:visible").count(), 4 * 4);
      assert.deepEqual(await illegibleLabels(), []);
    }
    await bench.screenshot("report-phone");
  });

  it("keeps long names apart, and the rows' names in view on a phone", async () => {
    const file = `${"größe-".repeat(12)}.tpdb`;
    bench.run("pdb-build", ["--size", "3x3", "-o", file]);
    const runs = ["a-star:pdb", "greedy:pdb"].map((run) => `${run}:tie-break=oldest:db=${file}`);
    const options = "compare --size 3x3 --count 3 --html long.html --run bfs".split(" ");
    bench.run("pdb-lab", [...options, ...runs.map((run) => `--run=${run}`)]);
    for (const width of [1200, 390]) {
      page = await bench.open(pathToFileURL(join(bench.folder, "long.html")).href, { width });
      const labels = await page.locator(".bars svg:visible").first().locator("g").evaluateAll(
        (bars) => bars.map((bar) => [...bar.querySelectorAll(".name")]
          .map((line) => line.textContent).join("")));
      assert.deepEqual(labels.sort(), ["bfs", ...runs].sort());
      assert.deepEqual(await illegibleLabels(), []);
    }
    const tables = await page.$$eval(".scroll:visible", (frames) => frames.map((frame) => {
      frame.scrollLeft = frame.scrollWidth;
      const { left, width } = frame.getBoundingClientRect();
      const name = frame.querySelector("td").getBoundingClientRect();
      const isInView = Math.abs(name.left - left) < 1 && name.width < 0.6 * width;
      return { scrolls: frame.scrollLeft > 0, isInView };
    }));
    assert.ok(tables.filter(({ scrolls }) => scrolls).length >= 2);
    assert.ok(tables.every(({ isInView }) => isInView));
    await bench.screenshot("report-long-names");
  });
}
