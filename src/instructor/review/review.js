// The keys of the marking page, and saving its forms. The server draws every page.
"use strict";

const statusLine = document.getElementById("status");
const allForms = () => [...document.forms];
const allSections = () => [...document.querySelectorAll("section")];
const currentSection = () => document.activeElement.closest("section");
const isGroup = (form) => "group" in form.dataset;

/** Saves run one after another, so that each knows what the last has written. */
let saves = Promise.resolve();

/** @param {string} formId @param {boolean} evenIfUnchanged */
function save(formId, evenIfUnchanged) {
  saves = saves.then(async () => {
    const form = document.getElementById(formId);
    if (!evenIfUnchanged && !isEdited(form)) return;
    try {
      await send(form);
      const doubt = document.getElementById(formId).querySelector(".flag");
      say(doubt ? `Saved, but look at ${form.dataset.task} again.` : "Saved.", doubt !== null);
    } catch (error) {
      say(`Not saved (${form.dataset.task}): ${error.message}`, true);
    }
  });
}

/** @param {HTMLFormElement} form */
async function send(form) {
  const data = new FormData(form);
  const mark = {
    task: form.dataset.task,
    points: data.get("points"),
    comment: data.get("comment"),
    excused: data.has("excused"),
    is_group: isGroup(form),
    students: data.getAll("student").map((text) => JSON.parse(text)),
  };
  const sent = [...form.elements].map((field) => ({ field, value: field.value, checked: field.checked }));
  const response = await fetch(location.href, { method: "POST", body: JSON.stringify(mark) });
  const text = await response.text();
  if (!response.ok) throw new Error(text);

  for (const { field, value, checked } of sent) {
    if (field.type === "checkbox") field.defaultChecked = checked;
    else field.defaultValue = value;
  }
  const fresh = new DOMParser().parseFromString(text, "text/html");
  // After a regrade, the code on this page may no longer be what its forms would mark.
  if (fresh.body.dataset.commits !== document.body.dataset.commits) return location.reload();
  // If more has been typed meanwhile, the form stays. Its next save must still replace this one.
  if (!isGroup(form)) form.elements.student.value = fresh.getElementById(form.id).elements.student.value;
  renew(fresh);
}

/** Takes the live parts from a fresh copy of the page, except where something is being typed. */
function renew(fresh) {
  for (const part of document.querySelectorAll("[data-live]")) {
    const newer = fresh.getElementById(part.id);
    if (!newer || isEdited(part)) continue;
    const focused = [...part.querySelectorAll("input, textarea")].indexOf(document.activeElement);
    part.replaceWith(newer);
    if (focused >= 0) edit(newer.querySelectorAll("input, textarea")[focused]);
  }
}

/** Tells whether any field in an element differs from what is saved. */
function isEdited(element) {
  return [...element.querySelectorAll("input, textarea")].some(
    (field) => field.value !== field.defaultValue && field.type !== "checkbox" || field.checked !== field.defaultChecked,
  );
}

/** @param {string} words @param {boolean} isError */
function say(words, isError) {
  statusLine.textContent = words;
  statusLine.className = isError ? "short" : "full";
}

/** Puts the cursor in a field. New points replace the old, and a comment is added to. */
function edit(field) {
  field.focus();
  if (field.name === "points") field.select();
  if (field.name === "comment") field.selectionStart = field.value.length;
}

function goTo(section) {
  section?.focus({ preventScroll: true });
  section?.scrollIntoView({ block: "start" });
}

/** @param {number} step */
function move(step) {
  goTo(allSections()[allSections().indexOf(currentSection()) + step]);
}

function goToOwed() {
  const owed = allSections().filter((section) => section.querySelector("form[data-owed]"));
  goTo(owed[(owed.indexOf(currentSection()) + 1) % owed.length]);
}

/** Saves the points that are shown: a person's if there are any, and else glapp's. */
function accept(form) {
  const points = form.elements.points;
  points.value ||= points.placeholder;
  save(form.id, true);
}

/** Follows the link that has this key, once all is saved. */
async function follow(key) {
  await saves;
  document.querySelector(`a[data-key="${key}"]`)?.click();
}

/** @param {KeyboardEvent} event @param {HTMLFormElement} form */
function onKeyInField(event, form) {
  const isEnter = event.key === "Enter" && !event.shiftKey;
  if (!isEnter && event.key !== "Escape") return;
  event.preventDefault();
  if (isEnter) save(form.id, true);
  form.closest("section").focus({ preventScroll: true });
}

/** @param {KeyboardEvent} event */
function onKeyInPage(event) {
  const form = currentSection()?.querySelector("form");
  const isOnSection = event.target.matches("section");
  const action = {
    j: () => move(1),
    k: () => move(-1),
    o: goToOwed,
    n: () => follow("n"),
    p: () => follow("p"),
    i: () => follow("i"),
    a: form && (() => accept(form)),
    c: form && (() => edit(form.elements.comment)),
    Enter: form && isOnSection && (() => edit(form.elements.points)),
  }[event.key];
  if (!action) return;
  event.preventDefault();
  action();
}

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  if (event.target.form) onKeyInField(event, event.target.form);
  else onKeyInPage(event);
});
// Points and their comment are one mark, which is saved when the cursor leaves them both.
document.addEventListener("focusout", ({ target: { form }, relatedTarget }) => {
  if (form && !isGroup(form) && relatedTarget?.form !== form) save(form.id, false);
});
document.addEventListener("change", ({ target: { form, name } }) => {
  if (name === "excused") save(form.id, false);
});
document.addEventListener("submit", (event) => {
  event.preventDefault();
  save(event.target.id, true);
});
window.addEventListener("beforeunload", (event) => {
  if (allForms().some(isEdited)) event.preventDefault();
});
for (const section of allSections()) section.tabIndex = -1;
allSections()[0]?.focus({ preventScroll: true });
