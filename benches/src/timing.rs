//! Times contenders against each other.

use anyhow::Result;
use std::time::{Duration, Instant};

const MIN_ROUNDS: usize = 15;
const MIN_RACE_TIME: Duration = Duration::from_secs(1);

/// Shorter than a scheduler's time slice, so that most samples run undisturbed.
const MIN_SAMPLE_TIME: Duration = Duration::from_micros(500);
const MAX_SAMPLE_TIME: Duration = Duration::from_millis(5);

/// One piece of work, which checks its own answer.
pub type Contender<'a> = Box<dyn FnMut() -> Result<()> + 'a>;

/// The median seconds that each takes. They take turns, so that noise falls on all alike.
pub fn race(contenders: &mut [Contender]) -> Result<Vec<f64>> {
    let mut samples = vec![Vec::new(); contenders.len()];
    let repeats = repeats_in_a_sample(contenders)?;
    let start = Instant::now();
    while samples[0].len() < MIN_ROUNDS || start.elapsed() < MIN_RACE_TIME {
        for (index, contender) in contenders.iter_mut().enumerate() {
            let elapsed = time(contender, repeats[index])?;
            samples[index].push(elapsed.as_secs_f64() / f64::from(repeats[index]));
        }
    }
    Ok(samples.into_iter().map(median).collect())
}

/// All repeat as often as the fastest must, since each repeat trains the branch predictor further.
/// Only one that is far slower does fewer.
fn repeats_in_a_sample(contenders: &mut [Contender]) -> Result<Vec<u32>> {
    let mut durations = Vec::new();
    for contender in contenders {
        contender()?;
        let mut repeats = 1;
        durations.push(loop {
            match time(contender, repeats)? {
                elapsed if elapsed < MIN_SAMPLE_TIME => repeats *= 2,
                elapsed => break elapsed / repeats,
            }
        });
    }
    let to_fill = |sample: Duration, one: &Duration| sample.div_duration_f64(*one).ceil() as u32;
    let needed = durations.iter().map(|it| to_fill(MIN_SAMPLE_TIME, it));
    let common = needed.max().unwrap_or(1);
    let allowed = durations.iter().map(|it| to_fill(MAX_SAMPLE_TIME, it));
    Ok(allowed.map(|allowed| allowed.min(common)).collect())
}

fn time(contender: &mut Contender, repeats: u32) -> Result<Duration> {
    let start = Instant::now();
    for _ in 0..repeats {
        contender()?;
    }
    Ok(start.elapsed())
}

pub fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}
