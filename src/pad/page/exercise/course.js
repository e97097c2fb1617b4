// Ten exercises in Logo, in the order of learning. Each task gives every number that its drawing needs.

/** @typedef {{ title: string, task: string, start: string, answer: string }} Lesson */

/** @type {(...lines: string[]) => string} */
const logo = (...lines) => `${lines.join("\n")}\n`;

const SQUARE = ["to square", "  repeat 4 [forward 80 right 90]", "end"];

/** @type {Lesson[]} */
export const COURSE = [
  {
    title: "A line",
    task: "`forward` moves the turtle, and it draws as it goes. Make the line 100 steps long, and then press Check.",
    start: logo("forward 30"),
    answer: logo("forward 100"),
  },
  {
    title: "A corner",
    task: "`right 90` turns the turtle a quarter of the way round. Go 100 steps up, and then 50 to the right.",
    start: logo("forward 100"),
    answer: logo("forward 100", "right 90", "forward 50"),
  },
  {
    title: "A square",
    task: "`repeat` does what is in its brackets again and again. Draw a square whose sides are 100 steps long.",
    start: logo("repeat 2 [forward 100 right 90]"),
    answer: logo("repeat 4 [forward 100 right 90]"),
  },
  {
    title: "A triangle",
    task: "Draw a triangle with three sides of 120 steps. On its way round, the turtle turns 360 degrees in all.",
    start: logo("repeat 3 [forward 120 right 60]"),
    answer: logo("repeat 3 [forward 120 right 120]"),
  },
  {
    title: "Dashes",
    task: "After `penup` the turtle draws nothing, until `pendown`. Draw five dashes of 20 steps, with gaps of 15.",
    start: logo("right 90", "repeat 5 [forward 20]"),
    answer: logo("right 90", "repeat 5 [forward 20 penup forward 15 pendown]"),
  },
  {
    title: "A star",
    task: "Draw a star with five lines of 150 steps. This time the turtle turns all the way round twice.",
    start: logo("repeat 5 [forward 150 right 72]"),
    answer: logo("repeat 5 [forward 150 right 144]"),
  },
  {
    title: "A flower",
    task: "`to` teaches the turtle a new word. Use `square` six times, with the same turn after each, to make a flower.",
    start: logo(...SQUARE, "", "square"),
    answer: logo(...SQUARE, "repeat 6 [square right 60]"),
  },
  {
    title: "Squares of any size",
    task: "`:size` stands for the number after `square`. Make `square` use it, and draw squares of 40, 80, 120 and 160.",
    start: logo("to square :size", "  repeat 4 [forward 40 right 90]", "end", "", "square 40", "square 80"),
    answer: logo("to square :size", "  repeat 4 [forward :size right 90]", "end", "repeat 4 [square 40 * repcount]"),
  },
  {
    title: "A spiral",
    task: "A word may use itself. After its turn, have `spiral` draw a spiral whose first side is 10 steps longer.",
    start: logo("to spiral :side", "  if :side > 160 [stop]", "  forward :side", "  right 90", "end", "", "spiral 10"),
    answer: logo("to spiral :side", "if :side > 160 [stop]", "fd :side rt 90 spiral :side + 10", "end", "spiral 10"),
  },
  {
    title: "A tree",
    task:
      "A tree is a trunk with two trees on top, each 0.7 times its size. One leans 30 degrees to the left, and the " +
      "other 30 to the right. Add the right one. `tree` must leave the turtle as it found it.",
    start: logo(
      "to tree :size",
      "  if :size < 15 [stop]",
      "  forward :size",
      "  left 30",
      "  tree :size * 0.7",
      "  right 30",
      "  back :size",
      "end",
      "",
      "tree 70",
    ),
    answer: logo(
      "to tree :size",
      "  if :size < 15 [stop]",
      "  forward :size",
      "  left 30 tree :size * 0.7",
      "  right 60 tree :size * 0.7",
      "  left 30 back :size",
      "end",
      "tree 70",
    ),
  },
];
