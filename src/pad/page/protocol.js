// The shapes of what goes to and from the host.

/** @import { Point, View } from "./canvas/camera.js" */

/**
 * What the editor needs to know of a language between two keys.
 * @typedef {object} Notation
 * @property {string} commentStart
 * @property {string} commentEnd Empty if a comment ends with its line.
 * @property {string[]} brackets Each is an opener and its closer.
 * @property {"none" | "strings" | "blocks"} quotes What double quotes enclose.
 * @property {[string, string] | null} blockWords The words that start and end a block which has no brackets.
 */

/**
 * How a language counts. `math`: anticlockwise from east. `compass`: clockwise from north. `screen`: clockwise from
 * east, with y pointing down.
 * @typedef {"math" | "compass" | "screen"} Axes
 */

/**
 * @typedef {{ usage: string, help: string }} Help
 * @typedef {Help & { name: string, aliases: string[], example: string }} Word A form of writing has an empty name.
 * @typedef {{ heading: string, words: Word[] }} Topic
 * @typedef {{ name: string, language: string, text: string }} Draft
 * @typedef {Draft & { title: string }} Example
 * @typedef {{ name: string, title: string, prints: boolean, drawsTiny: boolean, axes: Axes, notation: Notation,
 *   introduction: string, topics: Topic[], sample: string, sampleCommand: string | null,
 *   firstSteps: Example[] }} Language
 * @typedef {{ name: string, language: string | null, text: string, guessedEncoding?: string }} Source
 * @typedef {Source & { path: string, version: string | null, namedLanguage: string | null }} DiskFile
 * @typedef {Draft & { input: string, isForeign: boolean, version: string | null }} Contents
 * @typedef {{ id: string, revision: number }} Edition One state of one tab's draft.
 * @typedef {Edition & { contents: Contents, milliseconds: number }} StoredDraft
 * @typedef {{ languages: Language[], language: string | null, examples: Example[], file: DiskFile | null,
 *   drafts: StoredDraft[], maxSide: number, isServed: boolean, shareAddress?: string }} Setup
 */

/**
 * @typedef {{ text: string, isCut: boolean }} Excerpt
 * @typedef {{ classes: string[], pieces: number[] }} Colouring
 * @typedef {{ line: number, column: number, end_line: number, end_column: number }} Place
 * @typedef {Omit<Place, "line"> & { message: string, line: number | null }} Label
 * @typedef {Label & { severity: string, kind: string | null, help: string | null, labels: Label[],
 *   trace: { procedure: string, line: number | null, times: number }[] }} Diagnostic
 * @typedef {Help & { name: string }} Suggestion
 */

/**
 * @typedef {Point & { heading: number }} Pose The heading is in degrees anticlockwise from east.
 * @typedef {{ min: Point, max: Point }} Bounds
 * @typedef {{ from: Point, to: Point, heading: number, color: string, alpha: number, width: number | null,
 *   place: Place | null }} Stroke
 */

/**
 * How far a run has come.
 * @typedef {object} Progress
 * @property {"running" | "asking" | "finished" | "stopped" | "failed"} phase
 * @property {Diagnostic[]} diagnostics
 * @property {Excerpt} printed
 * @property {number} linesRead
 * @property {number} waits How many `wait`s it has come to.
 * @property {boolean} hasWaited Whether a `wait` has taken time.
 * @property {string} segments A count, in digits because it may be too large for a number.
 * @property {number} milliseconds
 * @property {Bounds | null} bounds
 * @property {number} widest The widest pen, or 0 in a language that has no widths.
 * @property {Pose} turtle
 * @property {number | null} exitLine The line of the command that ended the program before the end of its text.
 * @property {number} revision Goes up when there is more to see.
 */

/**
 * A point of playback: after so many segments, after so many commands, at the command that draws a segment, or at
 * the last command.
 * @typedef {{ segments: string } | { commands: number } | { commandOfSegment: string } | "lastCommand"} Moment
 */

/**
 * How to picture a drawing. Lengths are in the picture's pixels.
 * @typedef {object} Look
 * @property {[number, number]} size
 * @property {View | null} view Or none, for all of the drawing.
 * @property {number} plainWidth Of a line, in a language that has no widths.
 * @property {boolean} isThin Whether all lines have that width.
 */

/**
 * The state of a program after one of its commands.
 * @typedef {object} Step
 * @property {number} commands How many have been done.
 * @property {Place | null} place
 * @property {{ procedure: string, arguments: [string, string][], from: Place | null }[]} calls Those in progress,
 *   innermost first.
 * @property {boolean} hasMoreCalls Whether outer ones are left out.
 * @property {{ isDown: boolean, color: string, width: number | null }} pen
 * @property {[string, string][]} variables
 * @property {Excerpt} printed
 */

/**
 * A picture of a run.
 * @typedef {object} Frame
 * @property {ImageBitmap} image It is transparent where the background is bare.
 * @property {View} view In the picture's pixels.
 * @property {string} background
 * @property {string | null} blank Why the picture is empty, if it is.
 * @property {boolean} isCoarse Whether it lacks detail, which only running the program again can give.
 * @property {string} segments
 * @property {Pose} turtle
 * @property {boolean} isTurtleHidden Whether the program has ended with its turtle hidden.
 * @property {Stroke | null} last
 * @property {Step | null} step If a command was asked for, and the program has so many.
 */

/**
 * How an exercise is checked. `tolerance` and `ignore` are as `leonagrade` takes them, or empty.
 * @typedef {{ tolerance: string, ignore: string, seed: string, input: string }} Terms
 * @typedef {Terms & { title: string, task: string, model: string }} Exercise The model is bytecode, in hexadecimal.
 * @typedef {Pick<Progress, "bounds" | "widest">} Outline The room that a drawing takes.
 * @typedef {Pick<Frame, "image" | "view">} Underlay
 * @typedef {"right" | "wrong" | "empty" | "compile-error" | "run-error" | "limit" | "unreadable"} Verdict
 * @typedef {{ verdict: Verdict, why: string, image: ImageBitmap | null }} Grade With its overlay, if it has one.
 */

export {};
