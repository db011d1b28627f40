"use strict";
// What both pages do: the category, remembering, sending and the code. ranking.js or offer.js follows, and calls begin.
// Whatever the facilitator wrote reaches the page through textContent, and never as HTML.
const byId = (id) => document.getElementById(id);
const survey = JSON.parse(byId("survey").textContent);
const KEY = `orcap-${survey.id}-${survey.served ? "served" : "saved"}`;
const PATIENCE_MS = 25000, MOST_TRIES = 40, NEW_STEP_MS = 500;
let form, state, lastStored = null, tries = 0, sending = false, timer, settleTimer;

function random(below) {
  return crypto.getRandomValues(new Uint32Array(1))[0] % below;
}

function fresh() {
  return { step: "who", category: "", code: "", ...form.blank() };
}

function chosenCategory() {
  return survey.categories.find((each) => each.name === state.category);
}

// A browser may refuse to store anything. The page then works, but a reload starts again.
function stored() {
  try {
    return localStorage.getItem(KEY);
  } catch (error) {
    return null;
  }
}

function keep() {
  try {
    localStorage.setItem(KEY, JSON.stringify(state));
    lastStored = stored();
  } catch (error) {
    return;
  }
}

function restore() {
  lastStored = stored();
  try {
    state = JSON.parse(lastStored) || fresh();
  } catch (error) {
    state = fresh();
  }
  // The category may have been renamed or removed since. The answer stays, and only the category is asked again.
  if (!chosenCategory() && state.step !== "thanks" && state.step !== "give") state.step = "who";
}

// All tabs show one person's answer, or it would count once for each.
function followOtherTab() {
  if (stored() === lastStored) return false;
  restore();
  show(state.step, false);
  return true;
}

function make(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

function button(className, action, ...children) {
  return Object.assign(make("button", className, ...children), { onclick: action });
}

// Something new is now under the finger, and a double tap must not take it too.
function settle(ms) {
  document.body.classList.add("settling");
  clearTimeout(settleTimer);
  settleTimer = setTimeout(() => document.body.classList.remove("settling"), ms);
}

// The format is described in orcap_app/phones/codes.py.
function newCode() {
  const { digits, start, randomDigits } = survey.code;
  const places = [...form.places(), ...form.tail(Array.from({ length: randomDigits }, () => random(32)))];
  const code = start + chosenCategory().digits + places.map((place) => digits[place]).join("");
  let check = 0;
  for (const digit of code + "0") check = (check << 1) ^ (check & 16 ? 37 : 0) ^ digits.indexOf(digit);
  return code + digits[check];
}

function show(step, focus = true) {
  state.step = step;
  for (const section of document.querySelectorAll("section")) section.hidden = section.id !== step;
  for (const each of document.querySelectorAll(".code")) each.textContent = state.code.replace(/(.{4})(?=.)/g, "$1-");
  byId("again").hidden = !state.category || !!chosenCategory();
  byId("change").textContent = `Change category (${state.category})`;
  byId("copy").textContent = "Copy the code";
  scrollTo(0, 0);
  form.draw();
  if (focus) byId(step).querySelector("h1").focus();
  if (step === "send") send();
}

// Each step before Confirm has its entry in the browser's history, so that Back goes to the step before.
function historyDepth() {
  return (history.state && history.state.depth) || 0;
}

function go(step) {
  show(step);
  keep();
  settle(NEW_STEP_MS);
  const wanted = form.steps.indexOf(step), now = historyDepth();
  if (wanted >= 0 && wanted < now) history.go(wanted - now);
  for (let depth = now + 1; depth <= wanted; depth++) history.pushState({ depth }, "");
}

function followHistory() {
  const step = form.steps[historyDepth()];
  if (followOtherTab() || state.code || state.step === "thanks" || !chosenCategory() || step === state.step) return;
  show(step);
  keep();
}

function finish() {
  state.code = newCode();
  tries = 0;
  go(survey.served ? "send" : "give");
}

function notSent(words, refused = false) {
  byId("send").querySelector("h1").textContent = words ? "Not sent yet" : "Sending your answer…";
  byId("trouble").textContent = words;
  byId("fallback").hidden = !words;
  byId("rechoose").hidden = !refused;
}

// A Wi-Fi's login page answers 200 too, so only the laptop's own words count as saved.
async function post(answer) {
  const stop = new AbortController(), limit = setTimeout(() => stop.abort(), PATIENCE_MS);
  const headers = { "Content-Type": "application/json" };
  try {
    const reply = await fetch("answers", { method: "POST", headers, body: JSON.stringify(answer), signal: stop.signal });
    const said = await reply.json().catch(() => null);
    return { status: reply.status, saved: reply.ok && !reply.redirected && !!said && said.saved === true };
  } catch (error) {
    return { status: 0, saved: false };
  } finally {
    clearTimeout(limit);
  }
}

function causeOf(status) {
  if (!status) return "The laptop cannot be reached. Check your Wi-Fi.";
  if (status < 400 || status === 511) return "Something other than the laptop replied. The Wi-Fi may want you to log in.";
  return "The laptop has not saved your answer.";
}

// The answer and its code are fixed from the first try: the laptop may have them although its reply was lost.
async function send() {
  if (sending || state.step !== "send") return;
  clearTimeout(timer);
  sending = true;
  const code = state.code, { status, saved } = await post({ id: code, category: state.category, ...form.answer() });
  followOtherTab();
  sending = false;
  if (state.code !== code) {
    send();
  } else if (saved) {
    state = { ...fresh(), ...form.kept() };
    notSent("");
    go("thanks");
  } else if (status === 404) {
    notSent("This address is no longer in use. Scan the code on the screen again.");
  } else if (status === 400 || status === 403) {
    notSent("The laptop did not take your answer.", status === 400);
  } else {
    notSent(`${causeOf(status)} Nothing is lost.`);
    if (++tries < MOST_TRIES) timer = setTimeout(send, Math.min(1000 * tries, 8000) + random(1000));
  }
}

function retry() {
  tries = 0;
  notSent("");
  send();
}

function choose(name) {
  state.category = name;
  notSent("");
  go(state.code ? "send" : form.steps[1]);
}

function startAgain() {
  if (state.step === "give" && !confirm("Have you sent the code? It will be gone from this page.")) return;
  state = fresh();
  go("who");
}

// The clipboard's newer interface needs an encrypted page.
function copyCode() {
  getSelection().selectAllChildren(byId("give").querySelector(".code"));
  byId("said").textContent = byId("copy").textContent = document.execCommand("copy") ? "Copied" : "Copy it by hand";
}

// A form has its `steps` up to Confirm, and functions: `blank` is its part of a new state, `draw` shows the state,
// `answer` is what is posted, and `places` is the same as digits of the code. A form whose answer can be changed also
// has `tail`, which gives the code's last digits in place of random ones, and `kept`, which outlasts the thanks.
function begin(ownForm) {
  form = { tail: (randomPlaces) => randomPlaces, kept: () => ({}), ...ownForm };
  for (const { name } of survey.categories) byId("categories").append(button("", () => choose(name), name));
  for (const each of document.querySelectorAll(".next")) each.onclick = startAgain;
  byId("change").onclick = byId("rechoose").onclick = () => go("who");
  byId("retry").onclick = retry;
  byId("copy").onclick = copyCode;
  addEventListener("online", send);
  addEventListener("popstate", followHistory);
  addEventListener("storage", followOtherTab);
  // A tab that was asleep has heard nothing of the others.
  addEventListener("click", (event) => followOtherTab() && event.stopPropagation(), true);
  restore();
  show(state.step, false);
}
