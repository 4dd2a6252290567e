// Files to download, and the other pages that are a click away.

/** @import { Work } from "./work.js" */
import { fill, find, findAll, html } from "../../explore/script/elements.js";
import { dismiss, notify, report } from "./notices.js";
import { request } from "./server.js";

/** @type {(name: string, content: Blob) => void} */
export function offerFile(name, content) {
  const stem = document.body.dataset.stem || "frame";
  const download = name.includes(".") ? `${stem}-${name}` : `${stem}.${name}`;
  const href = URL.createObjectURL(content);
  html("a", { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @type {(work: Work, shownCase: () => string) => void} */
export function wireDownloads(work, shownCase) {
  /** @type {(name: string, use: (response: Response) => Promise<void>) => void} */
  const fetchInTurn = (name, use) =>
    work.inTurn(() => {
      notify(name, "hint", "Working on it…", {});
      request(`download/${name}`, { text: work.text, case: shownCase() || null })
        .then(use)
        .catch(report)
        .finally(() => dismiss(name));
    });
  const list = find("#download", HTMLSelectElement);
  list.addEventListener("change", () => {
    const name = list.value;
    list.selectedIndex = 0;
    if (name === "toml") work.inTurn(() => offerFile(name, new Blob([work.text])));
    else fetchInTurn(name, async (response) => offerFile(name, await response.blob()));
  });
  for (const opener of findAll("[data-page]")) {
    opener.addEventListener("click", () =>
      fetchInTurn(opener.dataset.page ?? "", async (response) => showPage(opener.title, await response.text())),
    );
  }
}

/** @type {(title: string, source: string) => void} */
function showPage(title, source) {
  fill("#viewer h2", title);
  fill("#viewer div", html("iframe", { title, srcdoc: source, sandbox: "allow-scripts" }));
  find("#viewer", HTMLDialogElement).showModal();
}
