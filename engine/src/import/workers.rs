//! Spreads a long row of jobs over the cores, and gives their results back in order.

use std::collections::VecDeque;
use std::sync::mpsc;
use std::thread::{self, JoinHandle};
use std::{mem, panic};

/// Enough to make the start of a thread a small part of its work.
const BATCH_JOBS: usize = 2048;
/// A batch ends here too, so that a few huge jobs do not pile up.
const BATCH_BYTES: usize = 1 << 20;
/// More would only wait for the thread that reads the file.
const MAX_THREADS: usize = 4;

pub(super) trait Job: Send + 'static {
    type Done: Send + 'static;

    fn run(self) -> Self::Done;
}

pub(super) struct Workers<J: Job> {
    /// With none, as in wasm, each job is done at once.
    threads: usize,
    batch: Vec<J>,
    batch_bytes: usize,
    running: VecDeque<JoinHandle<Vec<J::Done>>>,
}

impl<J: Job> Default for Workers<J> {
    fn default() -> Self {
        let cores = thread::available_parallelism().map_or(1, usize::from);
        Workers::with_threads(if cores > 1 { cores.min(MAX_THREADS) } else { 0 })
    }
}

impl<J: Job> Workers<J> {
    fn with_threads(threads: usize) -> Self {
        Workers { threads, batch: Vec::new(), batch_bytes: 0, running: VecDeque::new() }
    }

    /// Takes a job that holds so many bytes. `take` gets the results that are due, if any.
    pub fn add(&mut self, job: J, bytes: usize, take: &mut impl FnMut(J::Done)) {
        if cfg!(target_family = "wasm") || self.threads == 0 {
            return take(job.run());
        }
        self.batch.push(job);
        self.batch_bytes += bytes;
        if self.batch.len() >= BATCH_JOBS || self.batch_bytes >= BATCH_BYTES {
            self.start_batch(take);
        }
    }

    /// Gives `take` all the results that are still owed.
    pub fn finish(&mut self, take: &mut impl FnMut(J::Done)) {
        self.collect(0, take);
        self.batch.drain(..).map(J::run).for_each(take);
    }

    fn start_batch(&mut self, take: &mut impl FnMut(J::Done)) {
        self.batch_bytes = 0;
        // The batch follows its thread, so that it is not lost if the system has none to give.
        let (sender, receiver) = mpsc::channel::<Vec<J>>();
        let work = move || receiver.recv().unwrap_or_default().into_iter().map(J::run).collect();
        let Ok(thread) = thread::Builder::new().spawn(work) else { return self.finish(take) };
        _ = sender.send(mem::replace(&mut self.batch, Vec::with_capacity(BATCH_JOBS)));
        self.running.push_back(thread);
        self.collect(self.threads, take);
    }

    /// Waits for the oldest batches until only `left` are running.
    fn collect(&mut self, left: usize, take: &mut impl FnMut(J::Done)) {
        let due = self.running.len().saturating_sub(left);
        for thread in self.running.drain(..due) {
            let done = thread.join().unwrap_or_else(|cause| panic::resume_unwind(cause));
            done.into_iter().for_each(&mut *take);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Job for usize {
        type Done = usize;

        fn run(self) -> usize {
            self * 2
        }
    }

    #[test]
    fn results_keep_their_order_and_few_are_held_back() {
        for (threads, bytes, batch) in [(0, 1, 0), (3, 1, BATCH_JOBS), (2, BATCH_BYTES / 2, 2)] {
            let (mut workers, mut results) = (Workers::with_threads(threads), Vec::new());
            for job in 0..10_000_usize {
                workers.add(job, bytes, &mut |done| results.push(done));
                assert!(job + 1 - results.len() <= (threads + 1) * batch);
            }
            workers.finish(&mut |done| results.push(done));
            assert!(results.into_iter().eq((0..20_000).step_by(2)));
        }
    }
}
