//! The kinds of operand: how each is stored, checked and listed.

use std::ops::Range;

use super::wire::{Invalid, Reader, Writer};
use crate::diagnostic::{printable, quoted};
use crate::geometry::Rgb;

/// What the instructions of one procedure may refer to.
pub(super) struct Scope {
    pub locals: usize,
    pub globals: usize,
    pub numbers: usize,
    pub texts: usize,
    pub literals: usize,
    pub procedures: usize,
    pub code: Range<usize>,
}

/// What the indices stand for.
pub(crate) trait Pools {
    fn number(&self, id: NumberId) -> f64;
    fn text(&self, id: TextId) -> &str;
    fn procedure_name(&self, id: ProcId) -> &str;
    fn literal_summary(&self, id: LiteralId) -> String;
}

pub(super) trait Operand: Sized {
    fn write(self, out: &mut Writer);
    fn read(input: &mut Reader<'_>) -> Result<Self, Invalid>;
    fn show(self, pools: &impl Pools) -> String;

    fn fits(self, _scope: &Scope) -> bool {
        true
    }
}

macro_rules! counts {
    ($($type:ty),*) => {$(
        impl Operand for $type {
            fn write(self, out: &mut Writer) {
                out.varint(self);
            }

            fn read(input: &mut Reader<'_>) -> Result<Self, Invalid> {
                input.varint()
            }

            fn show(self, _: &impl Pools) -> String {
                self.to_string()
            }
        }
    )*};
}

counts!(u32, u64);

impl Operand for Rgb {
    fn write(self, out: &mut Writer) {
        out.bytes(&self.channels());
    }

    fn read(input: &mut Reader<'_>) -> Result<Self, Invalid> {
        input.array().map(|[r, g, b]| Self { r, g, b })
    }

    fn show(self, _: &impl Pools) -> String {
        self.to_string()
    }
}

/// Declares an index, with the range that it must lie in and the way to list it.
macro_rules! indices {
    ($($(#[$doc:meta])* $name:ident in |$scope:ident| $range:expr, |$index:ident, $pools:pat_param| $show:expr;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) struct $name(pub u32);

        impl $name {
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl Operand for $name {
            fn write(self, out: &mut Writer) {
                out.varint(self.0);
            }

            fn read(input: &mut Reader<'_>) -> Result<Self, Invalid> {
                input.varint().map(Self)
            }

            fn show(self, $pools: &impl Pools) -> String {
                let $index = self;
                $show
            }

            fn fits(self, $scope: &Scope) -> bool {
                $range.contains(&self.index())
            }
        }
    )*};
}

indices! {
    /// A local variable of the running procedure. Parameters come first.
    Slot in |scope| 0..scope.locals, |slot, _| format!("${}", slot.0);
    /// A local variable of procedure 0, seen from anywhere.
    Global in |scope| 0..scope.globals, |global, _| format!("@{}", global.0);
    /// An entry in the pool of numbers.
    NumberId in |scope| 0..scope.numbers, |id, pools| format!("{:?}", pools.number(id));
    /// An entry in the pool of strings.
    TextId in |scope| 0..scope.texts, |id, pools| quoted(pools.text(id));
    /// An entry in the pool of words and lists.
    LiteralId in |scope| 0..scope.literals, |id, pools| pools.literal_summary(id);
    /// A procedure that can be called: any but the top level.
    ProcId in |scope| 1..scope.procedures, |id, pools| printable(pools.procedure_name(id));
    /// An instruction of the same procedure, counted from the start of the module.
    Target in |scope| scope.code, |target, _| format!("-> {}", target.0);
}

/// Declares an operand that is one byte naming one of a few choices.
macro_rules! choices {
    ($($(#[$doc:meta])* $name:ident { $($byte:literal $choice:ident $spelling:literal,)* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum $name {
            $($choice = $byte,)*
        }

        impl $name {
            /// How messages and listings write it.
            pub fn spelling(self) -> &'static str {
                match self {
                    $(Self::$choice => $spelling,)*
                }
            }
        }

        impl Operand for $name {
            fn write(self, out: &mut Writer) {
                out.byte(self as u8);
            }

            fn read(input: &mut Reader<'_>) -> Result<Self, Invalid> {
                match input.byte()? {
                    $($byte => Ok(Self::$choice),)*
                    other => Err(Invalid(format!("{other} is not a valid {} operand", stringify!($name)))),
                }
            }

            fn show(self, _: &impl Pools) -> String {
                self.spelling().to_owned()
            }
        }
    )*};
}

choices! {
    /// An operator with one operand. `Truth` makes any value a boolean, and `Indicator` makes it 1 or 0.
    Unary {
        0 Negate "-",
        1 Not "!",
        2 Truth "truth",
        3 Indicator "indicator",
    }
    /// An operator with two operands.
    Binary {
        0 Add "+",
        1 Subtract "-",
        2 Multiply "*",
        3 Divide "/",
        4 FloorDivide "//",
        5 Remainder "%",
        6 Power "^",
        7 Equal "==",
        8 NotEqual "!=",
        9 Less "<",
        10 LessOrEqual "<=",
        11 Greater ">",
        12 GreaterOrEqual ">=",
    }
    /// A built-in class of objects.
    Class {
        0 Turtle "Turtle",
        1 Pen "Pen",
        2 Position "TurtlePosition",
        3 Color "Color",
    }
}

impl Class {
    /// The numbers of arguments that the constructor takes.
    pub const fn arities(self) -> &'static [u32] {
        match self {
            Self::Turtle => &[0, 2, 3],
            Self::Pen | Self::Position => &[0, 2],
            Self::Color => &[0, 4],
        }
    }
}
