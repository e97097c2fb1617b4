//! The opcode table. Each opcode is declared here and nowhere else; its encoding, decoding, operand checks, stack
//! effect, listing and part in folding all follow from its row.

use super::operand::{
    Binary, Class, Global, LiteralId, NumberId, Operand, Pools, ProcId, Scope, Slot, Target, TextId, Unary,
};
use super::wire::{Invalid, Reader, Writer};
use crate::geometry::{Heading, Rgb};

/// What an instruction may change or depend on, besides the stack, the flow of control and the values of variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Touches {
    Nothing,
    /// It assigns a local.
    Local,
    /// It moves the turtle along its heading.
    Position,
    /// It turns the turtle by some angle.
    Heading,
    /// It sets that part of the pen.
    Pen,
    Color,
    Width,
    /// A global, an object, the picture, input or output, or where the turtle is.
    Anything,
}

impl Touches {
    pub fn is_turtle(self) -> bool {
        !matches!(self, Self::Nothing | Self::Local | Self::Anything)
    }
}

macro_rules! opcodes {
    ($($byte:literal $name:ident $(($($operand:ident: $type:ty),*))? [$pops:expr => $pushes:expr] $touches:ident $meaning:literal;)*) => {
        /// One instruction with its operands.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub(crate) enum Op {
            $(#[doc = $meaning] $name $(($($type),*))?,)*
        }

        impl Op {
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$name { .. } => stringify!($name),)*
                }
            }

            fn byte(self) -> u8 {
                match self {
                    $(Self::$name { .. } => $byte,)*
                }
            }

            /// How many values the instruction pops, and how many it then pushes.
            #[allow(unused_variables)]
            pub fn stack_effect(self) -> (u32, u32) {
                match self {
                    $(Self::$name $(($($operand),*))? => ($pops, $pushes),)*
                }
            }

            pub fn touches(self) -> Touches {
                match self {
                    $(Self::$name { .. } => Touches::$touches,)*
                }
            }

            pub(super) fn write(self, out: &mut Writer) {
                match self {
                    $(Self::$name $(($($operand),*))? => {
                        out.byte($byte);
                        $($($operand.write(out);)*)?
                    })*
                }
            }

            pub(super) fn read(input: &mut Reader<'_>) -> Result<Self, Invalid> {
                match input.byte()? {
                    $($byte => Ok(Self::$name $(($(<$type>::read(input)?),*))?),)*
                    other => Err(Invalid(format!("0x{other:02X} is not an opcode"))),
                }
            }

            pub(super) fn operands_fit(self, scope: &Scope) -> bool {
                match self {
                    $(Self::$name $(($($operand),*))? => true $($(&& $operand.fits(scope))*)?,)*
                }
            }

            pub(super) fn show_operands(self, pools: &impl Pools) -> Vec<String> {
                match self {
                    $(Self::$name $(($($operand),*))? => vec![$($($operand.show(pools)),*)?],)*
                }
            }
        }

        /// The rows as text: byte, name, operands, stack effect and meaning.
        #[cfg(test)]
        const TABLE: &[(u8, &str, &[&str], &str, &str)] = &[$((
            $byte,
            stringify!($name),
            &[$($(concat!(stringify!($operand), ": ", stringify!($type))),*)?],
            concat!(stringify!($pops), " → ", stringify!($pushes)),
            $meaning,
        )),*];
    };
}

opcodes! {
    0x01 Int(value: u64)                [0 => 1] Nothing  "Push `value` as the nearest float.";
    0x02 Number(number: NumberId)       [0 => 1] Nothing  "Push a number from the pool.";
    0x03 Text(text: TextId)             [0 => 1] Nothing  "Push a string from the pool.";
    0x04 Null                           [0 => 1] Nothing  "Push null.";
    0x05 True                           [0 => 1] Nothing  "Push true.";
    0x06 False                          [0 => 1] Nothing  "Push false.";
    0x07 Pop                            [1 => 0] Nothing  "Drop the top value.";
    0x08 Dup                            [1 => 2] Nothing  "Copy the top value.";

    0x10 Load(slot: Slot)                                     [0 => 1] Nothing  "Push a local that is known to be set.";
    0x11 LoadChecked(slot: Slot, name: TextId)                [0 => 1] Nothing  "Push a local; NameError if it is unset.";
    0x12 LoadGlobal(global: Global, name: TextId)             [0 => 1] Nothing  "Push a global; NameError if it is unset.";
    0x13 LoadEither(slot: Slot, global: Global, name: TextId) [0 => 1] Nothing  "Push a local, or if it is unset act as `LoadGlobal`.";
    0x14 Store(slot: Slot)                                    [1 => 0] Local    "Pop into a local.";
    0x15 StoreGlobal(global: Global)                          [1 => 0] Anything "Pop into a global.";
    0x16 Unset(slot: Slot)                                    [0 => 0] Local    "Make a local unset again.";

    0x20 Unary(operator: Unary)         [1 => 1] Nothing  "Apply an operator to the top value.";
    0x21 Binary(operator: Binary)       [2 => 1] Nothing  "Apply an operator; the top value is its right side.";
    0x22 RangeCount                     [3 => 1] Nothing  "From start, end and step: `floor((end - start) / step + 1e-9) + 1`. ValueError for a step of 0.";

    0x30 Jump(target: Target)           [0 => 0] Nothing  "Go to `target`.";
    0x31 JumpIfFalse(target: Target)    [1 => 0] Nothing  "Pop, and go to `target` if the value counts as false.";
    0x32 JumpIfTrue(target: Target)     [1 => 0] Nothing  "Pop, and go to `target` if the value counts as true.";
    0x33 Call(procedure: ProcId, n: u32) [n => 1] Nothing  "Call a procedure with `n` arguments, the last on top, and push its result.";
    0x34 Return                         [1 => 0] Nothing  "Pop the result and leave the procedure and its open loops. In procedure 0, end the program.";
    0x35 Repeat(count: u64)             [0 => 0] Nothing  "Run the code up to the matching `Next` `count` times.";
    0x36 RepeatPopped                   [1 => 0] Nothing  "As `Repeat`, with the count popped and truncated. A negative count runs nothing.";
    0x37 RepeatStrict                   [1 => 0] Nothing  "As `RepeatPopped`, but a negative count is a ValueError.";
    0x38 Next                           [0 => 0] Nothing  "End one pass of the innermost open loop.";

    0x40 Forward                        [1 => 0] Position "Move forward by the popped distance.";
    0x41 Back                           [1 => 0] Position "Move back by the popped distance.";
    0x42 Left                           [1 => 0] Heading  "Turn anticlockwise by the popped degrees.";
    0x43 Right                          [1 => 0] Heading  "Turn clockwise by the popped degrees.";
    0x44 LeftRadians                    [1 => 0] Heading  "Turn anticlockwise by the popped radians.";
    0x45 ForwardBy(distance: u64)       [0 => 0] Position "Move forward by `distance`, as the nearest float.";
    0x46 BackBy(distance: u64)          [0 => 0] Position "Move back by `distance`, as the nearest float.";
    0x47 LeftBy(degrees: u64)           [0 => 0] Heading  "Turn anticlockwise by exactly `degrees`.";
    0x48 RightBy(degrees: u64)          [0 => 0] Heading  "Turn clockwise by exactly `degrees`.";
    0x49 Home                           [0 => 0] Anything "Restore the starting position and heading, without drawing.";
    0x4A WalkHome                       [0 => 0] Anything "As `Home`, but draw the way there if the pen is down.";
    0x4B Reset                          [0 => 0] Anything "As `Home`, and restore the starting pen, colour and width.";

    0x50 PenUp                          [0 => 0] Pen      "Lift the pen.";
    0x51 PenDown                        [0 => 0] Pen      "Lower the pen.";
    0x52 Width                          [1 => 0] Width    "Set the pen's width to the popped number.";
    0x53 Color(color: Rgb)              [0 => 0] Color    "Set the pen's colour.";
    0x54 MixColor                       [3 => 0] Color    "Set the pen's colour from red, green and blue, each clamped to 0..1.";
    0x55 PickColor                      [1 => 0] Color    "Set the pen's colour to entry `floor(x) mod length` of the palette.";
    0x56 Clear                          [0 => 0] Anything "Erase the picture to the starting background.";
    0x57 ClearTo                        [3 => 0] Anything "Erase the picture to a colour mixed as by `MixColor`.";

    0x60 New(class: Class, n: u32)      [n => 1] Anything "Make an object from `n` arguments.";
    0x61 Get(name: TextId)              [1 => 1] Anything "Replace an object by its attribute.";
    0x62 Set(name: TextId)              [2 => 0] Anything "Pop a value, then an object, and set the attribute.";
    0x63 Invoke(name: TextId, n: u32)   [n.saturating_add(1) => 1] Anything "Call a method of the object under the `n` arguments, and push null.";
    0x64 Print                          [1 => 1] Anything "Write a value and a line end, and push null.";
    0x65 Input                          [1 => 1] Anything "Write a prompt, and push one line of input, or null at its end.";
    0x66 ParseNumber                    [1 => 1] Nothing  "Replace a string by the number it spells; ValueError if it spells none.";
    0x67 ToText                         [1 => 1] Nothing  "Replace a value by the string that `Print` would write.";

    0x70 Literal(literal: LiteralId)         [0 => 1] Nothing  "Push a word, a list or an array from the pool.";
    0x71 Primitive(name: TextId, n: u32)     [n => 1] Anything "Call the primitive of that name with `n` inputs, and push its output or null.";
    0x72 TailCall(procedure: ProcId, n: u32) [n => 1] Nothing  "As `Call`, but in place of the running call. A `Return` follows, and is not reached.";
    0x73 Require(message: TextId)            [1 => 1] Nothing  "Leave the top value; TypeError with `message` if it is null.";
    0x74 Refuse                              [1 => 0] Nothing  "Pop null; TypeError for any other value, as nothing uses it.";
    0x75 Bind(global: Global)                [1 => 0] Anything "Pop into a global, which gets its old value back when the call ends. Null unsets it.";
    0x76 Shadow(global: Global)              [1 => 0] Anything "As `Bind`, but only until the matching `Unshadow`, if that comes first.";
    0x77 Unshadow(global: Global)            [0 => 0] Anything "Give a global the value that it had before its latest `Shadow`.";
}

impl Op {
    /// Whether a module may hold the instruction. Strings and objects do not mix with words and lists.
    pub(super) fn suits_values(self, has_symbols: bool) -> bool {
        match self.byte() {
            0x03 | 0x60..0x70 => !has_symbols,
            0x70.. => has_symbols,
            _ => true,
        }
    }

    pub fn opens_loop(self) -> bool {
        matches!(self, Self::Repeat(_) | Self::RepeatPopped | Self::RepeatStrict)
    }

    /// How far forward the instruction moves, if it is a move with its distance built in.
    pub fn whole_advance(self) -> Option<f64> {
        match self {
            Self::ForwardBy(distance) => Some(distance as f64),
            Self::BackBy(distance) => Some(-(distance as f64)),
            _ => None,
        }
    }

    /// How far forward the instruction moves, if it is a move that pops `distance`.
    pub fn advance(self, distance: f64) -> Option<f64> {
        match self {
            Self::Forward => Some(distance),
            Self::Back => Some(-distance),
            _ => None,
        }
    }

    /// The turn that the instruction makes, if its angle is built in.
    pub fn whole_turn(self) -> Option<Heading> {
        match self {
            Self::LeftBy(degrees) => Some(Heading::whole(degrees)),
            Self::RightBy(degrees) => Some(-Heading::whole(degrees)),
            _ => None,
        }
    }

    /// The turn that the instruction makes, if it pops the finite number `angle`.
    pub fn turn(self, angle: f64) -> Option<Heading> {
        match self {
            Self::Left => Some(Heading::from_degrees(angle)),
            Self::Right => Some(Heading::from_degrees(-angle)),
            Self::LeftRadians => Some(Heading::from_radians(angle)),
            _ => None,
        }
    }

    pub fn target(mut self) -> Option<Target> {
        self.target_mut().copied()
    }

    pub fn target_mut(&mut self) -> Option<&mut Target> {
        match self {
            Self::Jump(target) | Self::JumpIfFalse(target) | Self::JumpIfTrue(target) => Some(target),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bytecode::verify::Verified;

    #[test]
    fn the_manual_has_the_same_table() {
        let row = |&(byte, name, operands, effect, meaning): &(u8, &str, &[&str], &str, &str)| {
            let effect = effect.replace("n.saturating_add(1)", "n + 1");
            format!("| `{byte:02X}` | `{name}` | {} | {effect} | {meaning} |", operands.join(", "))
                .replace("|  |", "| |")
        };
        let manual = include_str!("../../docs/bytecode.md");
        let rows = TABLE.iter().map(row).collect::<Vec<_>>();
        let listed = manual.lines().skip_while(|line| !line.starts_with("| Byte | Opcode")).skip(2);
        assert!(listed.take_while(|line| line.starts_with('|')).eq(&rows), "the table should be:\n{}", rows.join("\n"));
    }

    #[test]
    fn the_kept_files_use_every_opcode() {
        let folders = ["tests/bytecode/v1", "tests/bytecode/v2"].map(|folder| std::fs::read_dir(folder).unwrap());
        let paths = folders.into_iter().flatten().map(|entry| entry.unwrap().path());
        let files = paths.filter(|path| path.extension().is_some_and(|extension| extension == "lbc"));
        let used: Vec<Op> = files
            .flat_map(|path| Verified::from_bytes("", &std::fs::read(path).unwrap()).unwrap().code.clone())
            .collect();
        let unused: Vec<_> =
            TABLE.iter().map(|row| row.1).filter(|&name| used.iter().all(|op| op.name() != name)).collect();
        assert!(unused.is_empty(), "{unused:?}");
    }
}
