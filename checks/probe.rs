//! What Rust probes are built from: random inputs, and a way to print cases that a task cannot forge.
//!
//! glapp compiles a probe with one task's file, and compares the lines that start with `@` and the seed.
//! The seed comes on standard input, and is read before any of the task runs.

#[path = "kinds.rs"]
pub mod kinds;
#[path = "stage.rs"]
pub mod stage;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Mutex, OnceLock};

static SEED: OnceLock<u64> = OnceLock::new();

fn print_signed(line: &str) {
    // Start a new line, in case the task has printed half of one.
    println!("\n@{}\t{line}", SEED.get().unwrap_or(&0));
}

struct Case {
    property: &'static str,
    inputs: String,
    run: Box<dyn FnOnce() -> String>,
}

/// There is only ever one, so a task cannot have it.
pub struct Probe {
    state: u64,
    cases: Vec<Case>,
}

impl Probe {
    pub fn start() -> Probe {
        let input = std::io::read_to_string(std::io::stdin()).unwrap_or_default();
        let seed = input.trim().parse().unwrap_or_default();
        assert!(SEED.set(seed).is_ok(), "a task may not start a probe");
        Probe { state: seed, cases: Vec::new() }
    }

    /// Adds a case to a property. What `run` returns is compared, up to a tab. After that it is only shown.
    pub fn case(
        &mut self,
        property: &'static str,
        inputs: String,
        run: impl FnOnce() -> String + 'static,
    ) {
        self.cases.push(Case { property, inputs, run: Box::new(run) });
    }

    /// Runs the cases in an order that the seed decides, so that counting calls tells a task nothing.
    pub fn run(mut self) {
        static PANIC: Mutex<String> = Mutex::new(String::new());
        std::panic::set_hook(Box::new(|panic| {
            if let Ok(mut words) = PANIC.lock() {
                *words = format!("a panic\tIt {panic}.");
            }
        }));
        while !self.cases.is_empty() {
            let chosen = self.below(self.cases.len());
            let Case { property, inputs, run } = self.cases.swap_remove(chosen);
            let result = catch_unwind(AssertUnwindSafe(run));
            let result = result
                .unwrap_or_else(|_| PANIC.lock().map(|words| words.clone()).unwrap_or_default());
            print_signed(&format!("{property}\t{inputs}\t{result}").replace(['\n', '\r'], " "));
        }
    }

    /// Returns a whole number from 0 up to just under `end`.
    pub fn below(&mut self, end: usize) -> usize {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.state >> 33) as usize % end
    }

    pub fn bytes(&mut self, count: usize) -> Vec<u8> {
        (0..count).map(|_| self.below(256) as u8).collect()
    }

    pub fn between(&mut self, low: f32, high: f32) -> f32 {
        low + (high - low) * self.below(101) as f32 / 100.0
    }

    /// Moves each of the numbers by up to `most`, either way.
    pub fn near<const N: usize>(&mut self, numbers: [f32; N], most: f32) -> [f32; N] {
        numbers.map(|number| number + self.between(-most, most))
    }
}
