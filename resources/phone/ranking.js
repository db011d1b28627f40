// The ranking: cards are tapped from best to worst, and can then be moved.
const labels = survey.cards.map((card) => card.label);
const DOUBLE_TAP_MS = 280;

function blankOrder() {
  const dealt = [];
  for (const label of labels) dealt.splice(random(dealt.length + 1), 0, label);
  return { dealt, order: [] };
}

// The order's number among all orders, in base 32. It is worked out digit by digit, as older phones have no BigInt.
function orderPlaces() {
  const places = new Array(survey.code.orderDigits).fill(0);
  for (let at = labels.length - 1; at >= 0; at--) {
    const left = labels.filter((label) => state.order.indexOf(label) >= at);
    let carry = left.indexOf(state.order[at]);
    for (let place = places.length - 1; place >= 0; place--) {
      carry += places[place] * left.length;
      places[place] = carry % 32;
      carry = Math.floor(carry / 32);
    }
  }
  return places;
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

// A card is out of sight if its middle is.
function drawCue() {
  const floor = document.querySelector(".bar").getBoundingClientRect().top;
  const middles = [...byId("left").children].map((card) => card.getBoundingClientRect()).map((box) => box.top + box.height / 2);
  const above = middles.filter((y) => y < 0).length, below = middles.filter((y) => y > floor).length;
  const cues = [above && `↑ ${above} above`, below && `↓ ${below} more below`];
  byId("more").textContent = cues.filter(Boolean).join(" ");
}

function drawCards(said = "") {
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
  byId("start").textContent = begun ? "Continue" : "Start";
  byId("went").textContent = begun ? `${state.order[state.order.length - 1]} is your no. ${state.order.length}` : "";
  byId("said").textContent = said;
  drawCue();
}

function changed(said) {
  drawCards(said);
  keep();
}

// A copy of the tapped card shrinks down into the line that gives its place.
function showLeaving(label, from) {
  const copy = make("div", "card leaving", ...face(label, state.order.length));
  if (!copy.animate || matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  const to = byId("went").getBoundingClientRect();
  Object.assign(copy.style, { top: `${from.top}px`, left: `${from.left}px`, width: `${from.width}px` });
  copy.setAttribute("aria-hidden", "true");
  document.body.append(copy);
  const end = { transform: `translateY(${to.top - from.top}px) scale(.3)` };
  copy.animate([{ transform: "none" }, end], { duration: 450, easing: "ease-in" }).onfinish = () => copy.remove();
}

function place(label, at) {
  const from = byId("left").children[at].getBoundingClientRect();
  state.order.push(label);
  changed(`Card ${label} is number ${state.order.length}. ${labels.length - state.order.length} to go.`);
  showLeaving(label, from);
  settle(DOUBLE_TAP_MS);
  const left = byId("left").querySelectorAll("button");
  (left[Math.min(at, left.length - 1)] || byId("question")).focus({ preventScroll: true });
  if (byId("left").getBoundingClientRect().bottom < innerHeight / 2) scrollTo(0, 0);
}

function takeBack(at) {
  const [label] = state.order.splice(at, 1);
  changed(`Card ${label} is back among the cards to place.`);
  const left = state.dealt.filter((each) => !state.order.includes(each));
  byId("left").querySelectorAll("button")[left.indexOf(label)].focus();
}

// The page moves with the card, so that its button stays under the thumb.
function move(at, to, which) {
  const top = (place) => byId("order").children[place].getBoundingClientRect().top, before = top(at);
  state.order.splice(to, 0, ...state.order.splice(at, 1));
  changed(`Card ${state.order[to]} is now number ${to + 1}.`);
  const buttons = byId("order").children[to].querySelectorAll("button");
  scrollBy(0, top(to) - before);
  buttons[buttons[which].disabled ? 1 - which : which].focus({ preventScroll: true });
}

byId("instruction").textContent = survey.instruction;
byId("start").onclick = () => go("rank");
byId("reread").onclick = () => go("read");
byId("undo").onclick = () => takeBack(state.order.length - 1);
byId("confirm").onclick = finish;
addEventListener("scroll", drawCue);
addEventListener("resize", drawCue);
begin({
  steps: ["who", "read", "rank"],
  blank: blankOrder,
  draw: drawCards,
  answer: () => ({ order: state.order }),
  places: orderPlaces,
});
