// Each language's reference card, and the sample that an empty pad starts with.

import { byId, element, prose } from "./dom.js";

/** @import { Language } from "./server.js" */

/**
 * @typedef {object} Card
 * @property {string} start What to know first.
 * @property {[string, string][]} rows Code, and what it does.
 * @property {string} sample
 * @property {boolean} [prints] Whether the language has output and input.
 */

/** @type {Record<string, Card | undefined>} */
const CARDS = {
  leona: {
    start: "The turtle starts facing east, with a blue pen that is up. Numbers are whole, and at least 1.",
    rows: [
      ["DOWN.  UP.", "Lower or lift the pen"],
      ["FORW 50.  BACK 50.", "Move"],
      ["LEFT 90.  RIGHT 90.", "Turn, in degrees"],
      ["COLOR #FF8800.", "Change the colour"],
      ['REP 4 "FORW 9. LEFT 90."', "Repeat what is in quotes"],
      ["REP 4 FORW 9.", "Repeat one instruction"],
      ["% note", "A comment"],
    ],
    sample: `% Change a number, and watch the drawing follow.
DOWN.
COLOR #1B7F4B.
REP 12 "
  REP 6 "FORW 100. LEFT 60."
  LEFT 30.
"
`,
  },
  turtle: {
    start: "The turtle starts facing north, with a black pen that is down. Line ends mean nothing.",
    rows: [
      ["fd 50", "Move forward"],
      ["tr 90  tl 90", "Turn right or left, in degrees"],
      ["pd  pu  pw 3", "Pen down, pen up, pen width"],
      ["fc (1, 0.5, 0)", "Pen colour: red, green and blue from 0 to 1"],
      ["bc (0, 0, 0)", "Erase all to a colour"],
      ["rs", "Put the turtle and its pen back as they began"],
      ["size = 2 * (size + 1)", "Assign; the operators are `+ - * / = < >`"],
      ["if (n > 0) { … }", "Run unless the value is 0"],
      ["rp (4) { … }", "Repeat"],
      ["dp leaf(a, b) { … }", "Define a procedure, to call as `leaf(1, 2)`"],
      ["rt", "Leave the procedure"],
      ["# note", "A comment"],
    ],
    sample: `# Change a number, and watch the drawing follow.
dp coil(side) {
  if (side > 300) { rt }
  fc (side / 300, 0.4, 1 - side / 300)
  fd side
  tr 89
  coil(side + 3)
}

coil(3)
`,
  },
  p505: {
    start: "A program is one list of moves. The turtle starts facing east, and its pen is always down.",
    rows: [
      ["Forward 2.", "Move"],
      ["Turn (pi /. 2.)", "Turn left, in radians"],
      ["Home", "Walk back to the start"],
      ["For (4, [ … ])", "Repeat a list"],
      ["[a; b]  a :: rest  a @ b", "Make a list, add to its front, join two"],
      ["let side = 3. in …", "Name a number, a move or a list"],
      ["makePoly 6 1.", "A polygon: its sides, and their length"],
      ["scale 2. moves", "A list with every distance multiplied"],
      ["(* note *)", "A comment"],
    ],
    sample: `(* Change a number, and watch the drawing follow. *)
let petals = 10. in
let petal = makePoly 5 1. in
[For (petals, [petal; Turn (2. *. pi /. petals)])]
`,
  },
  hogo: {
    start: "The turtle starts facing north, with its pen down. A command ends at a line end, a comma or `]`.",
    rows: [
      ["forward 50, back 50", "Move"],
      ["left 90, right 90", "Turn, in degrees"],
      ["pendown, penup", "Lower or lift the pen"],
      ["setwidth 2, setcolor 7", "The pen's width, and one of the colours 0 to 12"],
      ["home, clearscreen", "Jump to the start; erase and do so"],
      ['make "n 5', "Set a variable, to read as `:n`"],
      ["sum :n 1", "Also `difference`, `multiply` and `divide`"],
      ["repeat 4 [ … ]", "Repeat"],
      ["for [i 1 9 2] [ … ]", "Count from 1 to 9 in steps of 2"],
      ["to leaf :a [ … ] end", "Define a procedure, to call as `leaf 3`"],
      ["; note", "A comment"],
    ],
    sample: `; Change a number, and watch the drawing follow.
setwidth 2
for [i 1 60 1] [
  setcolor sum 6 divide :i 21
  forward multiply :i 6
  right 122
]
`,
  },
  tkom: {
    start: "A program makes its own turtles. Each starts facing east with its pen down, and y points down.",
    rows: [
      ["t = Turtle();", "Make a turtle, with a `pen`, a `position` and an `angle`"],
      ["t.forward(50);", "Move"],
      ["t.left(); t.right();", "Turn a quarter"],
      ["t.rotate(30);", "Turn clockwise, in degrees"],
      ["t.pen.enabled = false;", "Lift the pen"],
      ["t.pen.color =\n  Color(100, 255, 128, 0);", "Opacity up to 100, then red, green and blue up to 255"],
      ["t.position = Position(0, 9);", "Jump without drawing"],
      ["if (a < b) { … } else { … }", "Choose; `unless` is the opposite of `if`"],
      ["while (a) { … }\nfor (i = 0; i < 9; i++) { … }", "Loop, with `break` and `continue`"],
      ["fun twice(a) { return 2 * a; }", "Define a function"],
      ["+ - * / // % ^  && || !", "Arithmetic and logic"],
      ['print(a); input("Name? ");', "Write a line; read one from the input box"],
      ['num("12")  str(12)', "From text to a number, and back"],
      ["# note", "A comment"],
    ],
    sample: `# Change a number, and watch the drawing follow.
t = Turtle();
for (i = 0; i < 90; i++) {
  t.pen.color = Color(100, 2 * i, 90, 200 - i);
  t.forward(4 * i);
  t.rotate(71);
}
print("The turtle faces " + str(t.angle));
`,
    prints: true,
  },
};

/**
 * @param {string} language
 * @returns {string}
 */
export function sample(language) {
  return CARDS[language]?.sample ?? "";
}

/**
 * @param {string} language
 * @returns {boolean}
 */
export function prints(language) {
  return CARDS[language]?.prints ?? false;
}

/** @param {Language} language */
export function showCard({ name, title }) {
  const { start = "", rows = [] } = CARDS[name] ?? {};
  const entries = rows.flatMap(([code, meaning]) => [element("dt", "", code), element("dd", "", ...prose(meaning))]);
  byId("reference-title", HTMLElement).textContent = `${title} reference`;
  byId("card", HTMLElement).replaceChildren(element("p", "", ...prose(start)), element("dl", "", ...entries));
}
