//! Compiles a turtle program to bytecode.

fn main() -> std::process::ExitCode {
    leona::__programs::leonac()
}
