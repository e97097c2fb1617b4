//! The numbers by which a program that catches an error can tell its cause. They are those of UCBLogo's manual.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ErrorCode(pub u8);

impl ErrorCode {
    pub const BAD_VALUE: Self = Self(4);
    pub const NO_OUTPUT: Self = Self(5);
    pub const TOO_FEW_INPUTS: Self = Self(6);
    pub const BAD_TYPE: Self = Self(7);
    pub const TOO_MANY_INPUTS: Self = Self(8);
    pub const UNUSED_VALUE: Self = Self(9);
    pub const UNCLOSED_PARENTHESIS: Self = Self(10);
    pub const NO_VALUE: Self = Self(11);
    pub const STRAY_PARENTHESIS: Self = Self(12);
    pub const UNKNOWN_PROCEDURE: Self = Self(13);
    pub const UNCAUGHT_THROW: Self = Self(14);
    pub const THROWN: Self = Self(21);
    pub const IS_PRIMITIVE: Self = Self(22);
    pub const NO_TEST: Self = Self(25);
    pub const STRAY_BRACKET: Self = Self(26);
    pub const OUTPUT_AT_TOP_LEVEL: Self = Self(31);
    pub const THROWN_WITH_MESSAGE: Self = Self(35);
}
