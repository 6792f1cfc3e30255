//! Arbitrary bytes end in an exit, within their fuel.

use crate::support::{program, seeded, start};
use eth_riscv_syscalls::memory_map::{CODE_START, DATA_START, STACK_LIMIT};
use eth_riscv_vm::{Exit, Reg, prices};
use proptest::prelude::*;

fn pointers() -> impl Strategy<Value = u64> {
    let bases = vec![0, CODE_START, STACK_LIMIT, DATA_START, DATA_START + 1024];
    (prop::sample::select(bases), -64..64i64).prop_map(|(base, by)| base.wrapping_add_signed(by))
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn random_code_cannot_panic_or_hang(
        halves in prop::collection::vec(any::<u16>(), 1..64),
        values in prop::array::uniform32(pointers()),
    ) {
        const FUEL: u64 = 1 << 20;
        let code: Vec<u8> = halves.into_iter().flat_map(u16::to_le_bytes).collect();
        let mut machine = start(&program(&code), FUEL);
        for (number, value) in (0..).zip(values) {
            machine.set_register(Reg::new(number).unwrap(), value);
        }
        let mut syscalls = 0;
        while machine.run() == Exit::Syscall {
            syscalls += 1;
            prop_assert!(syscalls <= FUEL / prices::SYSCALL);
        }
        prop_assert!(machine.fuel() < FUEL - prices::CODE_PAGE);
        prop_assert_eq!(machine.register(Reg::ZERO), 0);
    }
}
