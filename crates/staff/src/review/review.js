// The keys of the marking page, and sending its forms and buttons. The server draws every page.
"use strict";

const statusLine = document.getElementById("status");
const undoButton = document.getElementById("undo");
const allForms = () => [...document.forms];
const allSections = () => [...document.querySelectorAll("section")];
const currentSection = () => document.activeElement.closest("section");
const isGroup = (form) => "group" in form.dataset;

// ---- Sending

/** Requests run one after another, so that each knows what the last has written. */
let requests = Promise.resolve();
/** The forms that wait for their turn, in order. */
const beingSaved = [];

/** @param {() => Promise<void>} job */
function enqueue(job) {
  requests = requests.then(job).catch((error) => say(`Not saved: ${error.message}`, true));
}

/** Returns the server's answer. A refusal is thrown, with the `answers` if it is a question. */
async function post(path, body) {
  const response = await fetch(path + location.search, { method: "POST", body: JSON.stringify(body) });
  if (response.status === 409) {
    const { question, answers } = await response.json();
    throw Object.assign(new Error(question), { answers });
  }
  if (!response.ok) throw new Error(await response.text());
  const answer = await response.json();
  if (answer.undo !== null) setUndoable([...undoable(), answer.undo]);
  return answer;
}

/**
 * Saves a form with the fields and the ticks that it has at this moment.
 * @param {HTMLFormElement} form
 * @param {object} [changes] values that take the place of the fields' own
 */
function save(form, changes = {}) {
  const { points, comment, excused } = form.elements;
  const typed = { points: points.value, comment: comment.value, excused: excused?.checked ?? false };
  const mark = { task: form.dataset.task, is_group: isGroup(form), ...typed, ...changes };
  const boxes = [...form.elements].filter((field) => field.name === "student" && (field.checked || !isGroup(form)));
  const wasSaved = savedValues(form);
  setSavedValues(form, typed);
  beingSaved.push(form);

  enqueue(async () => {
    const sent = post("/", { ...mark, students: boxes.map((field) => JSON.parse(field.value)) });
    try {
      const answer = await sent.finally(() => beingSaved.shift());
      // The next save replaces this one, and never a mark that someone else has given meanwhile.
      for (const field of boxes) {
        const student = JSON.parse(field.value);
        field.value = JSON.stringify({ ...student, seen: answer.seen[student.id] ?? student.seen });
      }
      form.querySelector(".problem")?.remove();
      show(answer);
    } catch (error) {
      setSavedValues(form, wasSaved);
      showProblem(form, error, changes);
    }
  });
}

/** Sends a button's request, and loads the page again to show all that follows from it. */
function press(path, request) {
  enqueue(async () => {
    const { words } = await post(path, request);
    sessionStorage.setItem("words", words);
    location.reload();
  });
}

/** The numbers of the changes that were made on this page, the latest last. They outlast a reload. */
const undoable = () => JSON.parse(sessionStorage.getItem(location.search) ?? "[]");

function setUndoable(numbers) {
  sessionStorage.setItem(location.search, JSON.stringify(numbers));
  undoButton.hidden = numbers.length === 0;
}

async function undo() {
  await requests;
  const numbers = undoable();
  if (numbers.length === 0) return say("There is nothing to undo on this page.", true);
  press("/undo", numbers.pop());
  setUndoable(numbers);
}

// ---- Showing

/** Takes the live parts from the server's copy of the page, except where something is being typed. */
function show({ words, page }) {
  const fresh = new DOMParser().parseFromString(page, "text/html");
  // After a regrade, the code on this page may no longer be what its forms would mark.
  if (fresh.body.dataset.commits !== document.body.dataset.commits) {
    sessionStorage.setItem("words", words);
    return location.reload();
  }
  for (const part of document.querySelectorAll("[data-live]")) {
    const newer = fresh.getElementById(part.id);
    if (!newer || (part.matches("form") && isUnsaved(part))) continue;
    const focused = [...part.querySelectorAll("input, textarea")].indexOf(document.activeElement);
    const hadFocus = part.contains(document.activeElement);
    part.replaceWith(newer);
    if (focused >= 0) edit(newer.querySelectorAll("input, textarea")[focused]);
    else if (hadFocus) newer.closest("section")?.focus({ preventScroll: true });
  }
  say(words, !/^Saved( for \d+ students)?\.$/.test(words));
}

/** Says in a form why it is not saved. That stays until it is, or until the edit is dropped. */
function showProblem(form, error, changes) {
  form.querySelector(".problem")?.remove();
  const problem = form.appendChild(document.createElement("div"));
  problem.className = "problem";
  problem.textContent = `Not saved: ${error.message}`;
  for (const [label, values] of error.answers ?? []) {
    const button = problem.appendChild(document.createElement("button"));
    button.type = "button";
    button.textContent = label;
    button.dataset.values = JSON.stringify({ ...changes, ...values });
  }
  say("", true);
}

/** Writes in the footer, and adds each form that is still not saved. */
function say(words, isWarning) {
  const problems = [...document.querySelectorAll(".problem")];
  const unsaved = problems.map((one) => one.firstChild.data.replace("Not saved", `Not saved (${one.parentNode.dataset.task})`));
  statusLine.textContent = [words, ...unsaved].join(" ").trim();
  statusLine.className = isWarning || problems.length > 0 ? "short" : "full";
}

// ---- Fields

/** A field's default is what was last saved, or sent to be saved. */
function savedValues({ elements: { points, comment, excused } }) {
  return { points: points.defaultValue, comment: comment.defaultValue, excused: excused?.defaultChecked ?? false };
}

function setSavedValues({ elements: { points, comment, excused } }, values) {
  points.defaultValue = values.points;
  comment.defaultValue = values.comment;
  if (excused) excused.defaultChecked = values.excused;
}

/** @param {HTMLFormElement} form */
function isEdited({ elements: { points, comment, excused } }) {
  const isTyped = [points, comment].some((field) => field.value !== field.defaultValue);
  return isTyped || excused?.checked !== excused?.defaultChecked;
}

/** @param {HTMLFormElement} form */
function isUnsaved(form) {
  return isEdited(form) || beingSaved.includes(form) || form.querySelector(".problem") !== null;
}

/** Puts back what is saved. A group's ticks stay. */
function dropEdit(form) {
  const { points, comment, excused } = form.elements;
  for (const field of [points, comment]) field.value = field.defaultValue;
  if (excused) excused.checked = excused.defaultChecked;
  form.querySelector(".problem")?.remove();
  say("", false);
}

/** Puts the cursor in a field. New points replace the old, and a comment is added to. */
function edit(field) {
  field.focus();
  if (field.name === "points") field.select();
  if (field.name === "comment") field.selectionStart = field.value.length;
}

// ---- Keys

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

/** Saves the points that are shown. At the top of a student's page, that means the mark for commits. */
function accept(form) {
  if (form.dataset.task === "total") form = document.querySelector("#form-commits[data-owed]");
  const points = form?.elements.points;
  if (!points?.value && !points?.placeholder) return say("There is no suggestion to accept here.", true);
  points.value ||= points.placeholder;
  save(form);
}

/** Follows the link that has this key, once all is saved. */
async function follow(key) {
  await requests;
  if (document.querySelector(".problem")) return say("", true);
  document.querySelector(`a[data-key="${key}"]`)?.click();
}

/** @param {KeyboardEvent} event @param {HTMLFormElement} form */
function onKeyInField(event, form) {
  const isEnter = event.key === "Enter" && !event.shiftKey;
  if (!isEnter && event.key !== "Escape") return;
  event.preventDefault();
  if (isEnter) save(form);
  else dropEdit(form);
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
    u: undo,
    a: form && (() => accept(form)),
    c: form && (() => edit(form.elements.comment)),
    Enter: form && isOnSection && (() => edit(form.elements.points)),
    Escape: form && (() => dropEdit(form)),
  }[event.key];
  if (!action) return;
  event.preventDefault();
  action();
}

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  if (event.target.form && !event.target.matches("button")) onKeyInField(event, event.target.form);
  else onKeyInPage(event);
});
// Points and their comment are one mark, which is saved when the cursor leaves them both.
document.addEventListener("focusout", ({ target: { form }, relatedTarget }) => {
  const isLeft = form && !isGroup(form) && relatedTarget?.form !== form;
  if (isLeft && isEdited(form)) save(form);
});
document.addEventListener("change", ({ target: { form, name } }) => {
  if (name === "excused") save(form);
});
document.addEventListener("submit", (event) => {
  event.preventDefault();
  save(event.target);
});
document.addEventListener("click", (event) => {
  const { target } = event;
  if (!target.matches("button")) return;
  if (event.detail > 1) return event.preventDefault(); // a double click counts once
  if (target === undoButton) undo();
  if (target.dataset.values) {
    save(target.form, JSON.parse(target.dataset.values));
    target.closest("section").focus({ preventScroll: true }); // the button is about to go
  }
  if (target.dataset.path) press(target.dataset.path, JSON.parse(target.dataset.request));
});
window.addEventListener("beforeunload", (event) => {
  if (allForms().some(isUnsaved)) event.preventDefault();
});

for (const section of allSections()) section.tabIndex = -1;
allSections()[0]?.focus({ preventScroll: true });
setUndoable(undoable());
say(sessionStorage.getItem("words") ?? "", false);
sessionStorage.removeItem("words");
