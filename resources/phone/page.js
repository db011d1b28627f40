"use strict";
// Whatever the facilitator wrote reaches the page through textContent, and never as HTML.
const byId = (id) => document.getElementById(id);
const survey = JSON.parse(byId("survey").textContent);
const labels = survey.cards.map((card) => card.label);
const KEY = `orcap-${survey.deck}-${survey.served ? "served" : "saved"}`;
const PATIENCE_MS = 25000, MOST_TRIES = 40, DOUBLE_TAP_MS = 280;
let state = restored() || fresh(), tries = 0, sending = false, timer;

function random(below) {
  return crypto.getRandomValues(new Uint32Array(1))[0] % below;
}

function fresh() {
  const dealt = [];
  for (const label of labels) dealt.splice(random(dealt.length + 1), 0, label);
  return { step: "who", category: "", dealt, order: [], code: "" };
}

// A browser may refuse to store anything. The page then works, but a reload starts again.
function restored() {
  try {
    const kept = JSON.parse(localStorage.getItem(KEY));
    const known = kept.code || survey.categories.some((each) => each.name === kept.category);
    return known || kept.step === "thanks" ? kept : { ...kept, step: "who" };
  } catch (error) {
    return null;
  }
}

function keep() {
  try {
    localStorage.setItem(KEY, JSON.stringify(state));
  } catch (error) {
    return;
  }
}

function make(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

function button(className, action, ...children) {
  return Object.assign(make("button", className, ...children), { onclick: action });
}

// The format is described in orcap_app/phones/codes.py.
function codeOf(category, order) {
  const { digits, deck, orderDigits } = survey.code, left = [...labels];
  let number = BigInt(0), weight = BigInt(1), check = 0;
  for (const label of order) {
    number += weight * BigInt(left.indexOf(label));
    weight *= BigInt(left.length);
    left.splice(left.indexOf(label), 1);
  }
  const places = [...number.toString(32).padStart(orderDigits, "0")].map((digit) => parseInt(digit, 32));
  const rest = [...places, random(32), random(32), random(32), random(32)].map((place) => digits[place]);
  const code = deck + survey.categories.find((each) => each.name === category).digits + rest.join("");
  for (const digit of code + "0") check = (check << 1) ^ (check & 16 ? 37 : 0) ^ digits.indexOf(digit);
  return code + digits[check];
}

function face(label, badge) {
  const lines = survey.cards[labels.indexOf(label)].lines;
  const parts = lines.map(([title, level]) => make("span", "", make("small", "", `${title} `), make("b", "", `${level} `)));
  return [make("span", "badge", `${badge} `), make("span", "lines", ...parts)];
}

function placed(label, at) {
  const moves = [["↑ Up", "Move up", at - 1], ["↓ Down", "Move down", at + 1], ["Take back", "Take back", null]];
  const buttons = moves.map(([text, name, to], which) => {
    const made = button("", () => (to === null ? takeBack(at) : move(at, to, which)), text);
    made.setAttribute("aria-label", `${name} card ${label}, now number ${at + 1}`);
    made.disabled = to !== null && (to < 0 || to >= state.order.length);
    return made;
  });
  return make("li", "", make("div", "card", ...face(label, at + 1)), make("div", "moves", ...buttons));
}

function drawCards(said) {
  const left = state.dealt.filter((label) => !state.order.includes(label)), begun = state.order.length > 0;
  const cards = left.map((label, at) => make("li", "", button("card", () => place(label, at), ...face(label, label))));
  for (const [id, items] of [["left", cards], ["order", state.order.map(placed)]]) {
    byId(id).textContent = "";
    byId(id).append(...items);
    byId(id).hidden = !items.length;
  }
  const question = begun ? "And of these, which next?" : "Which shift is best?";
  byId("question").textContent = left.length ? question : "Is this your order?";
  byId("hint").textContent = left.length ? "Tap it. You can change your order below." : "You can still move cards.";
  byId("yours").hidden = byId("undo").disabled = !begun;
  byId("confirm").disabled = left.length > 0;
  byId("confirm").textContent = left.length ? `${left.length} to go` : "Confirm my order";
  byId("said").textContent = said;
  keep();
}

function place(label, at) {
  state.order.push(label);
  drawCards(`Card ${label} is number ${state.order.length}. ${labels.length - state.order.length} to go.`);
  // The next card slides under the finger, and a double tap must not take it too.
  document.body.classList.add("settling");
  setTimeout(() => document.body.classList.remove("settling"), DOUBLE_TAP_MS);
  const left = byId("left").querySelectorAll("button");
  (left[Math.min(at, left.length - 1)] || byId("question")).focus({ preventScroll: true });
  if (byId("left").getBoundingClientRect().bottom < innerHeight / 2) scrollTo(0, 0);
}

function takeBack(at) {
  const [label] = state.order.splice(at, 1);
  drawCards(`Card ${label} is back among the cards to place.`);
  const left = state.dealt.filter((each) => !state.order.includes(each));
  byId("left").querySelectorAll("button")[left.indexOf(label)].focus();
}

// The page moves with the card, so that its button stays under the thumb.
function move(at, to, which) {
  const top = (place) => byId("order").children[place].getBoundingClientRect().top, before = top(at);
  state.order.splice(to, 0, ...state.order.splice(at, 1));
  drawCards(`Card ${state.order[to]} is now number ${to + 1}.`);
  const buttons = byId("order").children[to].querySelectorAll("button");
  scrollBy(0, top(to) - before);
  buttons[buttons[which].disabled ? 1 - which : which].focus({ preventScroll: true });
}

function go(step, focus = true) {
  state.step = step;
  for (const section of document.querySelectorAll("section")) section.hidden = section.id !== step;
  for (const each of document.querySelectorAll(".code")) each.textContent = state.code.replace(/(.{4})(?=.)/g, "$1-");
  byId("change").textContent = `Change category (${state.category})`;
  byId("start").textContent = state.order.length ? "Continue" : "Start";
  byId("copy").textContent = "Copy the code";
  drawCards("");
  scrollTo(0, 0);
  if (focus) byId(step).querySelector("h1").focus();
  if (step === "send") send();
}

function notSent(words) {
  byId("send").querySelector("h1").textContent = words ? "Not sent yet" : "Sending your order…";
  byId("trouble").textContent = words;
  byId("fallback").hidden = !words;
}

// The order is fixed from the first try: the laptop may have it although its reply was lost.
async function send() {
  if (sending || state.step !== "send") return;
  clearTimeout(timer);
  sending = true;
  const stop = new AbortController(), limit = setTimeout(() => stop.abort(), PATIENCE_MS);
  const body = JSON.stringify({ id: state.code, category: state.category, order: state.order });
  const request = { method: "POST", headers: { "Content-Type": "application/json" }, body, signal: stop.signal };
  const status = await fetch("answers", request).then((reply) => reply.status, () => 0);
  clearTimeout(limit);
  sending = false;
  if (status === 200) {
    state = fresh();
    notSent("");
    go("thanks");
  } else if (status === 404) {
    notSent("This address is no longer in use. Scan the code on the screen again.");
  } else if (status === 400 || status === 403) {
    notSent("The laptop did not take your answer.");
  } else {
    notSent(`${status ? "The laptop has not saved your answer." : "The laptop cannot be reached. Check your Wi-Fi."} Nothing is lost.`);
    if (++tries < MOST_TRIES) timer = setTimeout(send, Math.min(1000 * tries, 8000) + random(1000));
  }
}

function retry() {
  tries = 0;
  notSent("");
  send();
}

for (const { name } of survey.categories) {
  const choose = () => {
    state.category = name;
    go("read");
  };
  byId("categories").append(button("", choose, name));
}
for (const each of document.querySelectorAll(".next")) {
  each.onclick = () => {
    if (state.step === "give" && !confirm("Have you sent the code? It will be gone from this page.")) return;
    state = fresh();
    go("who");
  };
}
byId("instruction").textContent = survey.instruction;
byId("start").onclick = () => go("rank");
byId("change").onclick = () => go("who");
byId("reread").onclick = () => go("read");
byId("undo").onclick = () => takeBack(state.order.length - 1);
byId("retry").onclick = retry;
byId("confirm").onclick = () => {
  if (state.order.length < labels.length) return;
  state.code = codeOf(state.category, state.order);
  tries = 0;
  go(survey.served ? "send" : "give");
};
// The clipboard's newer interface needs an encrypted page.
byId("copy").onclick = () => {
  getSelection().selectAllChildren(byId("give").querySelector(".code"));
  byId("said").textContent = byId("copy").textContent = document.execCommand("copy") ? "Copied" : "Copy it by hand";
};
addEventListener("online", send);
go(state.step, false);
