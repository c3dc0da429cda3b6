import {
  askForNewSession,
  AT_REQUEST,
  button,
  currentRow,
  find,
  openTab,
  outcome,
  pickIe,
  region,
  rows,
} from "../harness/explorer.ts";
import { expect, openApp, test } from "../harness/index.ts";

test.beforeEach(async ({ page }) => {
  await openApp(page, AT_REQUEST);
});

test("a new request type changes later messages, the address and the verdict; reset undoes it", async ({
  page,
}) => {
  const sessions = region(page, "Network map").getByRole("button");
  const before = (await sessions.innerText()).replace("internet ", "");
  await expect(outcome(page)).toHaveText(/Verdict: pass\s*Invariants hold/);
  await expect(rows(page, "Session Deletion Request")).toHaveCount(0);

  await askForNewSession(page);
  await expect(currentRow(page)).toContainText("Request type: initial request");
  await expect(outcome(page)).toContainText("address-kept broken");
  await expect(rows(page, "Session Deletion Request")).toHaveCount(1);
  await button(page, "Last event").click();
  const nodes = await openTab(page, "Nodes");
  await button(nodes, "UE").click();
  await expect(sessions).not.toContainText(before);
  await expect(nodes).toContainText((await sessions.innerText()).replace("internet ", ""));
  await expect(nodes).not.toContainText(before);

  await button(page, "Reset").click();
  await button(page, "Last event").click();
  await expect(outcome(page)).toHaveText(/Verdict: pass\s*Invariants hold/);
  await expect(nodes).toContainText(before);
});

test("a value that does not fit is refused in place, and the other edits stay", async ({
  page,
}) => {
  await askForNewSession(page);
  const editor = await pickIe(page, "PTI");
  await editor.getByLabel("Value", { exact: true }).fill("300");
  await button(editor, "Apply").click();

  await expect(editor.getByRole("alert")).toHaveText(
    '"300" does not fit PTI, which takes 0 to 255',
  );
  await expect(editor.getByLabel("Value", { exact: true })).toHaveValue("300");
  await expect(region(page, "Edits").getByRole("listitem")).toHaveText([
    "UL NAS TRANSPORT/Request type=1",
  ]);
  await expect(outcome(page)).toContainText("Verdict: fail");
});

test("an IE lights its bits and octets, and an octet picks its IE", async ({ page }) => {
  const editor = await pickIe(page, "Request type");
  const bytes = region(page, "Bytes");
  await expect(editor).toContainText("TS 24.501 9.11.3.47");
  await expect(bytes.locator(".lit")).toHaveText(["82"]);
  await expect(bytes).toContainText("1000 0010");

  await bytes.getByText("67", { exact: true }).last().click();
  await expect(page.getByRole("treeitem", { selected: true })).toContainText(
    "Message type UL NAS TRANSPORT",
  );
});

test("an optional IE is removed and added again", async ({ page }) => {
  const editor = await pickIe(page, "Request type");
  await button(editor, "Remove IE").click();
  await expect(page.getByRole("treeitem", { name: "Request type" })).toHaveCount(0);

  await editor.getByLabel("Add an IE").selectOption("Request type");
  await editor.getByLabel("Named value").selectOption({ label: "existing PDU session (2)" });
  await expect(region(page, "Edits").getByRole("listitem")).toHaveCount(2);
  await expect(outcome(page)).toContainText("Verdict: pass");
});

test("a flag is a check box", async ({ page }) => {
  await find(page, "Apply Action");
  const editor = await pickIe(page, "Apply Action");
  await page.keyboard.press("ArrowRight");
  await pickIe(page, "DROP");
  await editor.getByRole("checkbox").check();
  await expect(region(page, "Edits")).toContainText("DROP=true");
});

test("raw hex replaces the message, and bad hex is refused", async ({ page }) => {
  await pickIe(page, "PTI");
  const bytes = region(page, "Bytes");
  await button(bytes, "Edit hex").click();
  await bytes.getByRole("textbox").fill("2e 01 0");
  await button(bytes, "Send these bytes").click();
  await expect(bytes.getByRole("alert")).toContainText("two hex digits each");

  await bytes.getByRole("textbox").fill("2e 01 01 d6 6f");
  await button(bytes, "Send these bytes").click();
  await expect(currentRow(page)).toContainText("5GSM STATUS");
});

test("a dropped message is sent again when its timer runs out", async ({ page }) => {
  await button(page, "Drop message").click();
  await expect(currentRow(page)).toContainText("dropped");
  await rows(page, "T3580 expires").click();

  const why = await openTab(page, "Why");
  await expect(why.getByRole("listitem")).toHaveText([
    /T3580 expires.*TS 24\.501/,
    /Your edit: drop/,
  ]);
});

test("an edit is undone, redone, switched off and deleted", async ({ page }) => {
  await askForNewSession(page);
  const edits = region(page, "Edits");
  await button(edits, "Undo").click();
  await expect(outcome(page)).toContainText("pass");
  await page.keyboard.press("Control+y");
  await expect(outcome(page)).toContainText("fail");

  await edits.getByRole("checkbox").uncheck();
  await expect(outcome(page)).toContainText("pass");
  await edits.getByRole("checkbox").check();
  await expect(outcome(page)).toContainText("fail");
  await button(edits, "Delete this edit").click();
  await expect(edits.getByRole("heading")).toHaveText("No edits");
});

test("Changes has the divergence down to the IE, and Why leads back to the edit", async ({
  page,
}) => {
  await askForNewSession(page);
  const changes = await openTab(page, "Changes");
  await expect(changes.locator("section", { hasText: "First divergence" })).toContainText(
    "Request type value existing PDU session (2) → initial request (1)",
  );
  await expect(changes).toContainText(/address-kept\s*holds →\s*broken\s*internet had/);

  await button(changes, /Session Deletion Request/).click();
  const why = await openTab(page, "Why");
  await expect(why).toContainText("TS 24.501 5.4.5.2.5");
  await expect(why.getByRole("listitem").last()).toContainText(
    "Your edit: UL NAS TRANSPORT/Request type=1",
  );
});

test("a parameter runs the flow again", async ({ page }) => {
  await button(page, "What if…").click();
  await page.getByRole("dialog").getByLabel("pdn-type").selectOption("ipv6");
  await page.keyboard.press("Escape");
  await expect(region(page, "Network map").getByRole("button")).toContainText("2001:db8:");
  await expect(region(page, "Edits")).toContainText("pdn-type = ipv6");
});

test("the editor marks an IE that no node reads, and no other", async ({ page }) => {
  const mark = "No node reads this IE";
  await expect(await pickIe(page, "Request type")).not.toContainText(mark);
  await find(page, "RRCEstablishmentCause");
  await expect(await pickIe(page, "RRCEstablishmentCause")).toContainText(mark);
  await expect(await pickIe(page, "RAN-UE-NGAP-ID")).not.toContainText(mark);
});
