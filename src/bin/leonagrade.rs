//! Compares a class's turtle drawings with a model answer.

fn main() -> std::process::ExitCode {
    leona::__programs::leonagrade()
}
