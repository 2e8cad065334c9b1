// Searching on the page, and playing the solution.
import assert from "node:assert/strict";
import { it } from "node:test";

import {
  HARDEST, address, bench, drawnTiles, fitsTheWindow, inOrder, openBoard, openPage, page,
  searchRows, solve, waitForText,
} from "./actions.js";

export function searchCases() {
  it("counts, plays and slides runs of tiles in the multi-tile metric", async () => {
    await openBoard("1 2 3\n_ 4 5\n7 8 6");
    await page.selectOption("#algorithm", "bfs");
    await page.selectOption("#metric", "multi");
    assert.equal(await page.inputValue("#algorithm"), "ida-star");
    await solve("ida-star", "automatic", "and proven shortest");
    assert.equal(await page.textContent("#cost"), "2");
    assert.equal(await page.textContent("#moves"), "R2D");
    await page.click("#next");
    await waitForText("#standing", "Move 1 of 2");
    await bench.screenshot("multi-tile");
    await page.getByRole("button", { name: "Tile 4," }).click();
    assert.equal(await page.inputValue("#text"), "1 2 3 / 0 4 5 / 7 8 6");
  });

  it("solves a typed board and steps through it by button and key", async () => {
    await openBoard("3 8 1\n6 5 4\n_ 2 7");
    await solve("bfs", "", "proven shortest");
    await solve("greedy", "manhattan", "not proven");
    await solve("ida-star", "pdb", "and proven shortest");
    await solve("a-star", "linear-conflict", "and proven shortest");
    assert.equal(await page.textContent("#cost"), "26");
    assert.equal(await page.textContent("#estimate"), "24");
    assert.equal(await page.textContent("#depth"), "26");
    assert.match(await page.textContent("#time"), /^[\d.]+ [µm]?s$/);
    assert.equal(await page.locator("#history tr").count(), 4);
    for (let step = 0; step < 9; ++step) await page.keyboard.press("ArrowRight");
    await page.click("#previous");
    assert.equal(await page.textContent("#standing"), "Move 8 of 26");
    await bench.screenshot("page");
    await page.keyboard.press("End");
    assert.equal(await drawnTiles(), "1 2 3 4 5 6 7 8");
    await page.keyboard.press("Home");
    assert.equal(await drawnTiles(), "3 8 1 6 5 4 2 7");
    await page.click("#next");
    await page.keyboard.press("ArrowLeft");
    assert.equal(await page.textContent("#standing"), "Move 0 of 26");
    assert.deepEqual(bench.problems, []);
    assert.deepEqual(bench.requests.filter((url) => !url.startsWith(address)), []);
  });

  it("opens at its database's size and goal, and plays the best after a timeout", async () => {
    bench.run("pdb-build", ["--size", "4x2", "--goal", "first", "-o", "own.tpdb"]);
    await openPage(await bench.serve(["--db", "own.tpdb", "--timeout", "0.5"]));
    assert.equal(await page.inputValue("#size"), "4x2");
    await solve("ida-star", "pdb", "proven shortest");
    await page.keyboard.press("End");
    assert.equal(await drawnTiles(), inOrder(7));
    assert.equal(await page.inputValue("#own-goal"), "0 1 2 3 / 4 5 6 7");
    await page.fill("#text", `# goal: last\n${HARDEST}`);
    await solve("iddfs", "", /Out of time.* between \d+ and \d+ moves/);
    await page.click("#last");
    assert.equal(await drawnTiles(), inOrder(15));
  });

  it("shows both bounds as it searches, and plays the best after Stop", async () => {
    await openBoard(HARDEST);
    await solve("ida-star", "manhattan", /Searching.* between \d+ and \d+ moves/);
    await bench.screenshot("searching");
    await page.click("#solve");
    await waitForText("#verdict", /Stopped.* between \d+ and \d+ moves/);
    await page.click("#last");
    assert.equal(await drawnTiles(), inOrder(15));
    assert.deepEqual(bench.problems, []);
  });

  it("solves the largest size within a budget", async () => {
    await openPage(address);
    await page.selectOption("#size", "16x16");
    await waitForText("#board button", "255");
    assert.equal(await page.inputValue("#budget"), "3");
    await page.selectOption("#budget", "1");
    await page.click("#solve");
    await waitForText("#verdict", /not proven.* between [\d,]+ and [\d,]+ moves/);
    await bench.screenshot("largest");
    await page.click("#last");
    assert.equal(await drawnTiles(), inOrder(255));
    await page.setViewportSize({ width: 360, height: 720 });
    assert.ok(await fitsTheWindow());
    const spills = (tiles) => tiles.filter((tile) => tile.scrollWidth > tile.clientWidth).length;
    assert.equal(await page.$$eval("#board button", spills), 0);
    await bench.screenshot("largest-phone");
    await page.selectOption("#size", "3x3");
    await page.locator("#algorithm:enabled").waitFor();
  });

  it("copes with a depth-first solution", async () => {
    await openBoard("8 6 7/2 5 4/3 0 1");
    await solve("dfs", "", "not proven");
    assert.ok(Number((await page.textContent("#cost")).replace(",", "")) > 10000);
    await page.keyboard.press("End");
    assert.equal(await drawnTiles(), "1 2 3 4 5 6 7 8");
  });

  it("stops on a double click or with an invalid weight, and keeps the best solution", async () => {
    await openBoard(HARDEST);
    await solve("ida-star", "manhattan", /Searching.* between/);
    await page.fill("#weight", "0");
    await page.hover("#solve");
    const click = async (clickCount) => {
      await page.mouse.down({ clickCount });
      await page.mouse.up({ clickCount });
    };
    await click(1);
    await waitForText("#verdict", "Stopped");
    await page.locator("#weight").evaluate((weight) => (weight.value = "1"));
    await page.locator("#solve:enabled").waitFor();
    await click(2);
    await page.click("#last");
    assert.equal(await drawnTiles(), inOrder(15));
    assert.equal(bench.requests.filter((url) => url.endsWith("/solve")).length, 1);
    const [[name, cost, optimal]] = await searchRows();
    assert.match(name, /^ida-star:manhattan\s+stopped$/);
    assert.ok(Number(cost) >= 80);
    assert.equal(optimal, "not known");
  });

  it("holds the button for a moment after a stop", async () => {
    await openBoard(HARDEST);
    await solve("ida-star", "manhattan", "Searching");
    const isHeld = await page.$eval("#solve", (stop) => new Promise((tell) => {
      new MutationObserver(() => tell(stop.disabled)).observe(stop, { childList: true });
      stop.click();
    }));
    assert.ok(isHeld);
    await page.locator("#solve:enabled").waitFor();
  });

  it("leaves the focus and the text in a box when a search ends", async () => {
    await openBoard(HARDEST);
    await solve("ida-star", "manhattan", "Searching");
    await page.fill("#text", "1 2");
    await page.$eval("#solve", (stop) => stop.click());
    await waitForText("#verdict", "Stopped");
    await page.keyboard.type(" 3");
    assert.equal(await page.inputValue("#text"), "1 2 3");
  });

  it("stops its search when it is reloaded", async () => {
    await openBoard(HARDEST);
    const request = page.waitForRequest("**/api/solve");
    await solve("ida-star", "manhattan", /Searching.* between/);
    const data = { ticket: (await request).postDataJSON().ticket };
    await page.reload();
    // These polls would keep the search going, were it not for the page's stop.
    const status = async () =>
      (await (await page.request.post(`${address}api/progress`, { data })).json()).status;
    for (let polls = 0; polls < 300 && (await status()) !== "idle"; ++polls) {
      await page.waitForTimeout(100);
    }
    assert.equal(await status(), "idle");
  });

  it("says which searches are optimal", async () => {
    await openBoard("1 2 3/4 5 6/0 7 8");
    const verdicts = async () => (await searchRows()).map((cells) => cells[2]);
    await solve("greedy", "even-weighted", "Solved");
    assert.deepEqual(await verdicts(), ["yes"]);
    await openBoard("3 8 1/6 5 4/0 2 7");
    await solve("greedy", "manhattan", "not proven");
    assert.deepEqual(await verdicts(), ["not known"]);
    await solve("a-star", "manhattan", "and proven");
    assert.deepEqual(await verdicts(), ["yes, proven", "no"]);
  });

  it("shows long multi-tile moves apart and whole, and counts the depth in them", async () => {
    await openPage(address, { width: 390 });
    await page.selectOption("#metric", "multi");
    await page.selectOption("#size", "12x12");
    await waitForText("#board button", "143");
    await page.selectOption("#budget", "1");
    await page.click("#solve");
    await waitForText("#verdict", "not proven");
    assert.equal(await page.textContent("#depth"), await page.textContent("#cost"));
    for (const [width, position] of [[390, "0"], [1200, "50"], [320, "100"]]) {
      await page.setViewportSize({ width, height: 720 });
      await page.fill("#position", position);
      const gaps = await page.$eval("#moves", (strip) => {
        const range = document.createRange();
        const { left, right } = strip.getBoundingClientRect();
        const edges = [...strip.children].flatMap((move) => {
          range.selectNodeContents(move);
          return [range.getBoundingClientRect().left, range.getBoundingClientRect().right];
        });
        return [...edges, right + 4].map((edge, index) => edge - (edges[index - 1] ?? left - 4))
          .filter((_, index) => index % 2 === 0);
      });
      assert.ok(gaps.length > 5 && gaps.every((gap) => gap >= 6), `${gaps}`);
      assert.equal(await page.locator("#moves .next").count(), 1);
      await bench.screenshot(`multi-tile-${width}`);
    }
  });
}
