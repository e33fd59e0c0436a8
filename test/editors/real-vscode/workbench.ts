// Does in VS Code what a user does, with keys and clicks, and reads what is on the screen.
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, onTestFinished, vi } from "vitest";
import { launchVsCode } from "../../../tools/vscode/launch.js";
import { ROOT, scratch } from "../../support/scratch.js";

const PICTURES = join(ROOT, ".tmp/vscode");
const WAIT = { timeout: 60_000, interval: 100 };

const home = fs.mkdtempSync(join(tmpdir(), "ebnf-vscode-"));
const { address, browser, stop } = await launchVsCode({
  vsix: join(ROOT, "editors/vscode/ebnf-openapi.vsix"),
  home,
  settings: {
    "security.workspace.trust.startupPrompt": "never",
    "security.workspace.trust.banner": "never",
    "workbench.startupEditor": "none",
    "workbench.secondarySideBar.defaultVisibility": "hidden",
    "chat.disableAIFeatures": true,
    "editor.minimap.enabled": false,
    "files.autoSave": "off",
    "git.enabled": false,
    "remote.autoForwardPorts": false,
  },
});
afterAll(async () => (await stop(), fs.rmSync(home, { recursive: true, force: true })));

export const eventually = (get: () => unknown) => expect.poll(get, WAIT);

/** A window on a new folder with these files. */
export async function openWindow(files: Record<string, string>, { isTrusted = true } = {}) {
  const folder = scratch(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [`shop/${name}`, text])),
  );
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  page.setDefaultTimeout(WAIT.timeout);
  const picture = (name: string) =>
    page.screenshot({ path: join(PICTURES, `${name}.png`), animations: "disabled" });
  onTestFinished(async ({ task }) => {
    if (task.result?.state === "fail") await picture(`failed ${task.name.replace(/\W+/g, " ")}`);
    await page.context().close();
  });
  const { keyboard } = page;
  const textsOf = async (selector: string) =>
    (await page.locator(`${selector}:visible`).allInnerTexts()).map((text) => text.replaceAll("\u00a0", " "));

  const box = page.locator(".quick-input-box input");

  /** Types into the box at the top, and takes the first row once it shows `label`. */
  async function pick(typed: string, label: string) {
    const row = page.locator(".quick-input-list .monaco-list-row.focused", { hasText: label });
    // The box closes whenever something else takes the focus, as an editor that is still opening does.
    await vi.waitFor(async () => {
      await keyboard.press("F1");
      await box.fill(typed, { timeout: 2000 });
      await row.waitFor({ timeout: 5000 });
    }, WAIT);
    await keyboard.press("Enter");
  }
  const command = (title: string) => pick(`>${title}`, title);

  async function trust() {
    await command("Workspaces: Manage Workspace Trust");
    await page
      .locator(".workspace-trust-editor")
      .getByRole("button", { name: /^Trust(,|$)/ })
      .first()
      .click();
    await page.locator(".workspace-trust-editor.trusted").waitFor();
    await command("View: Close All Editors");
  }

  await page.goto(`${address}?folder=${encodeURIComponent(folder.path("shop"))}`);
  await page.locator(".statusbar", { hasText: "Restricted Mode" }).waitFor();
  if (isTrusted) await trust();

  return {
    page,
    keyboard,
    picture,
    textsOf,
    pick,
    command,
    trust,
    path: (name: string) => folder.path(`shop/${name}`),
    read: (name: string) => folder.read(`shop/${name}`),
    exists: (name: string) => folder.exists(`shop/${name}`),
    /** Opens a file, with the cursor at the start of a word in it or at its end. */
    async open(name: string, word?: string) {
      const text = folder.read(`shop/${name}`);
      const lines = text.slice(0, word === undefined ? undefined : text.indexOf(word)).split("\n");
      await keyboard.press("Escape");
      if (await page.locator("iframe.webview").isVisible()) await page.locator(".tab").first().click();
      await pick(`${name}:${lines.length}:${lines.at(-1)!.length + 1}`, name);
      await page.locator(".tab.active", { hasText: name }).waitFor();
      await page.locator(".editor-group-container.active .monaco-editor.focused").waitFor();
    },
    /** The breadcrumbs name the rule at the cursor once the server has given its symbols. */
    serverIsUp: () => page.locator(".monaco-breadcrumbs .outline-element").first().waitFor(),
    /** Answers the question that has this title. */
    async answer(title: string, typed: string) {
      await page.locator(".quick-input-title", { hasText: title }).waitFor();
      await box.fill(typed);
      await keyboard.press("Enter");
    },
    /** Slowly enough for the editor to answer each key. */
    type: (text: string) => keyboard.type(text, { delay: 60 }),
    /** The lines of the first editor, as far as they are on the screen. */
    text: () =>
      page
        .locator(".editor-instance .view-lines")
        .first()
        .evaluate((lines) =>
          [...lines.children]
            .sort((a, b) => a.offsetTop - b.offsetTop)
            .map((line) => line.textContent.replaceAll("\u00a0", " "))
            .join("\n"),
        ),
    suggestions: () => textsOf(".suggest-widget .monaco-list-row .label-name"),
    notices: async () => (await textsOf(".notification-list-item-message")).join("\n"),
    /** The page that the preview shows. */
    preview: page.frameLocator("iframe.webview").frameLocator("#active-frame"),
  };
}
