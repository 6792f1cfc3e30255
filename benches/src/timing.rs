//! Times contenders against each other.

use anyhow::Result;
use std::time::{Duration, Instant};

const MIN_ROUNDS: usize = 15;
const MIN_RACE_TIME: Duration = Duration::from_secs(1);

/// Shorter than a scheduler's time slice, so that most samples run undisturbed.
const MIN_SAMPLE_TIME: Duration = Duration::from_micros(500);

/// One piece of work, which checks its own answer.
pub type Contender<'a> = Box<dyn FnMut() -> Result<()> + 'a>;

/// The median seconds that each takes. They take turns, so that noise falls on all alike.
pub fn race(contenders: &mut [Contender]) -> Result<Vec<f64>> {
    let mut samples = vec![Vec::new(); contenders.len()];
    let mut repeats = vec![1; contenders.len()];
    for (contender, repeats) in contenders.iter_mut().zip(&mut repeats) {
        contender()?;
        while time(contender, *repeats)? < MIN_SAMPLE_TIME {
            *repeats *= 2;
        }
    }
    let start = Instant::now();
    while samples[0].len() < MIN_ROUNDS || start.elapsed() < MIN_RACE_TIME {
        for (index, contender) in contenders.iter_mut().enumerate() {
            let elapsed = time(contender, repeats[index])?;
            samples[index].push(elapsed.as_secs_f64() / f64::from(repeats[index]));
        }
    }
    Ok(samples.into_iter().map(median).collect())
}

fn time(contender: &mut Contender, repeats: u32) -> Result<Duration> {
    let start = Instant::now();
    for _ in 0..repeats {
        contender()?;
    }
    Ok(start.elapsed())
}

fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}
