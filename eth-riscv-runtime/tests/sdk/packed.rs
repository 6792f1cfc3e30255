//! `encode_packed` against alloy's. The tests of the library compare arrays with solc's.

use alloy_sol_types::SolValue;
use eth_riscv_runtime::prelude::v2::*;
use proptest::prelude::*;

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn values_and_strings_are_packed_as_alloy_packs_them(
        (flag, small, signed, text) in any::<(bool, u16, i64, String)>(),
        (account, tag, limbs, data) in any::<([u8; 20], [u8; 3], [u64; 4], Vec<u8>)>(),
    ) {
        let (wide, data) = (U256::from_limbs(limbs), Bytes::from(data));
        let (account, tag) = (Address::new(account), FixedBytes(tag));
        let ours = abi::encode_packed(&(flag, &text, small, signed, account, &data, tag, wide));
        prop_assert_eq!(abi::encode_packed(text.as_str()), text.as_bytes());
        let alloys = (flag, text, small, signed, account, data, tag, wide.to_alloy());
        prop_assert_eq!(ours, alloys.abi_encode_packed());
    }
}
