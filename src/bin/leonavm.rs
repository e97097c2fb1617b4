//! Runs a turtle program and draws it.

fn main() -> std::process::ExitCode {
    leona::__programs::leonavm()
}
