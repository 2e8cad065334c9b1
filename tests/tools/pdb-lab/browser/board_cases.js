// Setting up a puzzle on the page.
import assert from "node:assert/strict";
import { it } from "node:test";

import {
  HARDEST, address, bench, drawnTiles, enterBoard, fitsTheWindow, inOrder, openBoard, openPage,
  page, solve, waitForOtherBoard, waitForText,
} from "./actions.js";

export function boardCases() {
  it("slides tiles, and plays a solution to its end", async () => {
    await openBoard("1,2,3,4,5,6,7,8,0");
    await page.click("#board :nth-child(1)");
    assert.equal(await page.textContent("#standing"), "At the goal");
    await page.click("#board :nth-child(6)");
    await page.keyboard.press("ArrowRight");
    assert.equal(await page.textContent("#standing"), "2 tiles are out of place");
    await solve("bidirectional", "", "proven shortest");
    assert.equal(await page.textContent("#moves"), "RD");
    await page.keyboard.press(" ");
    await waitForText("#standing", "Move 2 of 2: at the goal");
    assert.equal(await page.textContent("#play"), "Play");
  });

  it("shuffles, follows the goal and fits a phone", async () => {
    await openBoard("2,1,3,4,5,6,7,8,0", { width: 380, colorScheme: "dark" });
    assert.match(await page.textContent("#standing"),
      /unsolvable for the goal “blank last”.*wrong parity.*choose the goal “snail”/);
    await page.selectOption("#goal", "snail");
    await waitForText("#standing", "out of place");
    await page.selectOption("#walk", "25");
    await page.selectOption("#size", "4x4");
    await waitForText("#board button", "15");
    const unshuffled = await page.inputValue("#text");
    await page.click("#shuffle");
    await waitForOtherBoard(unshuffled);
    await solve("ida-star", "walking-distance", "proven shortest");
    assert.ok(await fitsTheWindow());
    await bench.screenshot("phone");
    await page.keyboard.press("End");
    assert.equal(await drawnTiles(), "1 2 3 4 12 13 14 5 11 15 6 10 9 8 7");
  });

  it("shows errors as text", async () => {
    await openBoard(HARDEST);
    await enterBoard("1 2 <img> 0");
    await waitForText("#board-error", /./);
    assert.equal(await page.locator("#board-error *").count(), 0);
    await page.click("#solve");
    await waitForText("#verdict", "Correct the board");
    await page.fill("#text", HARDEST);
    await solve("a-star", "forward-backward", "could not run");
    assert.match(await page.textContent("#search-error"), /up to 12 cells/);
    assert.deepEqual(bench.problems, []);
  });

  it("solves the board and the goal that were typed but not set", async () => {
    await openPage(address);
    await page.fill("#text", "1 2 3/4 5 6/0 7 8");
    await solve("bfs", "", "proven shortest");
    assert.equal(await page.textContent("#moves"), "RR");
    await page.selectOption("#goal", "");
    await waitForText("#verdict", "No search yet");
    await page.fill("#text", "1 2 3/4 5 6/7 8 0");
    await page.fill("#own-goal", "1 2 0/4 5 3/7 8 6");
    await solve("bfs", "", "proven shortest");
    assert.equal(await page.textContent("#moves"), "UU");
  });

  it("offers the sizes of a flat list, and takes a goal that comes with a board", async () => {
    await openPage(address);
    await enterBoard("1 2 3 4 0 5");
    await waitForText("#board-error", "3x2");
    assert.doesNotMatch(await page.textContent("#board-error"), /--/);
    await page.click("text=Read it as 3x2");
    await solve("bfs", "", "proven shortest");
    assert.equal(await page.textContent("#moves"), "R");
    await page.fill("#text", "# goal: first\n1 0/2 3");
    await page.click("#solve");
    await waitForText("#moves", "L");
    assert.equal(await page.inputValue("#goal"), "first");
  });

  it("solves for the goal and the metric that the menus show, whatever is typed", async () => {
    await openBoard("1 2 0/3 4 5/6 7 8");
    await solve("ida-star", "manhattan", "and proven shortest");
    await enterBoard("1 1 1");
    await waitForText("#board-error", /./);
    await page.selectOption("#goal", "first");
    await waitForText("#verdict", "No search yet");
    await page.selectOption("#metric", "multi");
    assert.equal(await page.inputValue("#text"), "1 1 1");
    await waitForText("#board-error", /./);
    await page.fill("#text", "1 2 0 / 3 4 5 / 6 7 8");
    await solve("ida-star", "manhattan", "and proven shortest");
    assert.equal(await page.textContent("#moves"), "L2");
    await page.selectOption("#goal", "");
    await waitForText("#verdict", "No search yet");
    await solve("ida-star", "manhattan", "and proven shortest");
    await page.fill("#own-goal", "1 1 1");
    await page.press("#own-goal", "Enter");
    await waitForText("#verdict", "No search yet");
    await page.click("#solve");
    await waitForText("#verdict", "Correct the board or the goal");
    assert.deepEqual(bench.problems, []);
  });

  it("puts a menu back when the server does not answer", async () => {
    await openBoard("1 2 0/3 4 5/6 7 8");
    await page.route("**/api/*", (route) => route.abort());
    await page.selectOption("#size", "4x4");
    await page.selectOption("#goal", "first");
    await page.click("#solve");
    await waitForText("#search-error", "does not answer");
    assert.equal(await page.inputValue("#size"), "3x3");
    assert.equal(await page.inputValue("#goal"), "last");
  });

  it("keeps the board, the goal and the metric through a reload", async () => {
    await openBoard("3 1 2/0 4 5");
    await page.selectOption("#goal", "");
    await page.fill("#own-goal", "3 1 2/4 5 0");
    await page.press("#own-goal", "Enter");
    await waitForText("#standing", "2 tiles are out of place");
    await page.selectOption("#metric", "multi");
    await page.getByRole("button", { name: "Tile 3," }).click();
    await page.reload();
    await waitForText("#verdict", "No search yet");
    const fields = ["#text", "#size", "#goal", "#own-goal", "#metric"];
    assert.deepEqual(await Promise.all(fields.map((field) => page.inputValue(field))),
      ["0 1 2 / 3 4 5", "3x2", "", "3 1 2 / 4 5 0", "multi"]);
    await page.goto(`${address}#board=<img>`);
    await waitForText("#board-error", "in the address was not used");
    assert.equal(await drawnTiles().then((tiles) => tiles.length), inOrder(8).length);
    assert.deepEqual(bench.problems, []);
  });

  it("slides a tile by a swipe of a finger or the mouse", async () => {
    await openBoard("1,2,3,4,5,6,7,8,0", { width: 390 });
    const centreOf = async (tile) => {
      const box = await page.getByRole("button", { name: `Tile ${tile},` }).boundingBox();
      return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
    };
    const screen = await page.context().newCDPSession(page);
    const swipe = async (tile, across, down) => {
      const { x, y } = await centreOf(tile);
      const touch = (type, touchPoints) =>
        screen.send("Input.dispatchTouchEvent", { type, touchPoints });
      await touch("touchStart", [{ x, y }]);
      await touch("touchMove", [{ x: x + across, y: y + down }]);
      await touch("touchEnd", []);
    };
    const expectBoard = (text) =>
      page.waitForFunction((wanted) => document.querySelector("#text").value === wanted, text);
    await page.locator("#board").scrollIntoViewIfNeeded();
    await swipe(6, 0, 60);
    await expectBoard("1 2 3 / 4 5 0 / 7 8 6");
    await page.selectOption("#metric", "multi");
    await page.locator("#board").scrollIntoViewIfNeeded();
    await swipe(4, 60, 0);
    await expectBoard("1 2 3 / 0 4 5 / 7 8 6");
    const { x, y } = await centreOf(1);
    await page.mouse.move(x, y + 20);
    await page.mouse.down();
    await page.mouse.move(x, y + 45);
    await page.mouse.up();
    assert.equal(await page.inputValue("#text"), "0 2 3 / 1 4 5 / 7 8 6");
  });

  it("shows every choice of every menu whole", async () => {
    for (const width of [320, 390, 870]) {
      await openPage(address, { width });
      const cut = await page.$$eval("select", (menus) => menus.filter((menu) => {
        const shown = menu.offsetWidth;
        menu.style.width = "max-content";
        const needed = menu.offsetWidth;
        menu.style.width = "";
        return shown < needed;
      }).map((menu) => menu.id));
      assert.deepEqual(cut, []);
      assert.ok(await fitsTheWindow());
    }
  });
}
