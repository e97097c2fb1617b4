//! Serves an editor and a canvas for turtle programs.

fn main() -> std::process::ExitCode {
    leona::__programs::leonapad()
}
