// Drawings and P&IDs.

import { button, fill, h, newId } from "../dom.js";
import { card } from "../form.js";
import { page } from "../page.js";
import { saver } from "../saver.js";
import { ask, Refusal } from "../server.js";

const LIMIT = `${page.largestAttachment / 2 ** 20} MB`;
// They outlast the section, since an upload goes on while another is open.
const list = h("ul", { class: "entries attachments" });
const outcomes = h("div", { role: "status" });
show(page.attachments);

export let uploadsUnderWay = 0;

export function attachmentsSection() {
  const input = h("input", { id: newId(), type: "file", multiple: true, accept: ".pdf,.png,.jpg,.jpeg" });
  input.addEventListener("change", () => {
    attachAll([...input.files]);
    input.value = "";
  });
  const ondrop = (event) => {
    event.preventDefault();
    attachAll([...event.dataTransfer.files]);
  };
  return card("Attachments", "Drawings and P&IDs. The note prints them, and only those who may read this area can open them.",
    list,
    outcomes,
    h("div", { class: "field drop", ondragover: (event) => event.preventDefault(), ondrop },
      h("label", { for: input.id }, "Attach files, or drop them here"), input,
      h("div", { class: "hint" }, `PDF, PNG or JPEG, up to ${LIMIT} each.`)));
}

function show(attachments) {
  const item = ({ name, size, url, sha256 }) => h("li", {},
    h("a", { href: url, target: "_blank" }, name), h("span", { class: "hint" }, size),
    button("Remove", () => remove(name, sha256), { class: "small", "aria-label": `Remove ${name}` }));
  fill(list, attachments.length ? attachments.map(item) : h("li", { class: "muted" }, "Nothing is attached yet."));
}

async function attachAll(files) {
  fill(outcomes);
  uploadsUnderWay += files.length;
  for (const file of files) {
    await report(`Attaching ${file.name}…`, `${file.name} was not attached.`, () => {
      if (file.size > page.largestAttachment) throw new Refusal(400, `The file is larger than the limit of ${LIMIT}.`);
      return ask(`attach/?name=${encodeURIComponent(file.name.toWellFormed())}`, file);
    });
    uploadsUnderWay -= 1;
  }
}

function remove(name, sha256) {
  if (!window.confirm(`Remove ${name}? Undo does not bring it back.`)) return;
  fill(outcomes);
  report(`Removing ${name}…`, `${name} was not removed.`, () => ask("detach/", { sha256 }));
}

async function report(progress, failure, request) {
  const outcome = outcomes.appendChild(h("p", { class: "notice" }, progress));
  try {
    const { attachments, version } = await request();
    saver.noteOwnSave(version);
    show(attachments);
    outcome.remove();
  } catch (refusal) {
    outcome.classList.add("error");
    fill(outcome, h("strong", {}, failure), ` ${refusal.message}`);
  }
}
