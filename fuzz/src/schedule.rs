//! The parser of a chain's schedule, as a genesis file has it.

use r55::{Schedule, Version};

/// What parses is written back as the same schedule, with the same hash, and answers for any block.
pub fn check(bytes: &[u8]) -> bool {
    let schedule: Schedule = match serde_json::from_slice(bytes) {
        Ok(schedule) => schedule,
        // Only valid JSON gets as far as the schedule's own rules.
        Err(error) => return error.is_data(),
    };
    let written = serde_json::to_vec(&schedule).expect("a schedule is plain data");
    let read_back: Schedule = serde_json::from_slice(&written).expect("it was valid");
    assert_eq!(read_back, schedule);
    assert_eq!(read_back.hash(), schedule.hash());
    for moment in [0, 1 << 31, u64::MAX] {
        for &version in Version::ALL {
            let status = schedule.status(version, moment, moment);
            assert_eq!(read_back.status(version, moment, moment), status);
        }
    }
    true
}
