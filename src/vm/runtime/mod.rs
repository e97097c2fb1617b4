//! How the machine runs a program of words and lists: what the opcodes mean for such values, calls that bind variables
//! or run compiled lists, and errors that can be caught. Each file adds methods to the machine.

mod calls;
mod compare;
mod compile;
mod errors;
mod inputs;
mod operations;
mod show;
mod travel;
