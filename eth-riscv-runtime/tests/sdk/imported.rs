//! Handles that `import_interface!` makes, against alloy's encoding of the same functions.

use alloy_sol_types::{SolCall, SolValue, sol};
use eth_riscv_runtime::call::off_chain::AnyCall;
use eth_riscv_runtime::prelude::v2::call::{Call, Flag, NonPayable, Payable, View};
use eth_riscv_runtime::prelude::v2::num::{I24, U160};
use eth_riscv_runtime::prelude::v2::*;

import_interface!(Exchange, "tests/sdk/Exchange.json");

sol! {
    struct Range { int24[2] ticks; }
    struct Order { uint160 limitPrice; uint8 kind; Range range; }
    function fill(Order[] orders, bytes data);
    function tokenURI(address token);
}

const AT: Address = Address::repeat_byte(7);

#[test]
fn structs_and_overloads_are_encoded_as_alloy_encodes_them() {
    let (limit_price, ticks) = (U160::from(9), [I24::from(-1), I24::from(2)]);
    let range = exchange_abi::Order { ticks };
    let ours = vec![exchange_abi::BookOrder {
        limit_price,
        type_: 1,
        range,
    }];
    let range = Range {
        ticks: ticks.map(I24::to_alloy),
    };
    let orders = vec![Order {
        limitPrice: limit_price.into(),
        kind: 1,
        range,
    }];
    let data = Bytes::from_static(b"data");

    let call: Call<_, Flag, Payable> = Exchange::at(AT).fill_2(ours, data.clone());
    assert_eq!(
        call.into_parts().calldata,
        fillCall { orders, data }.abi_encode()
    );
    let call: Call<_, (), NonPayable> = Exchange::at(AT).fill(FixedBytes([1; 4]));
    assert_eq!(
        call.into_parts().calldata[..4],
        keccak256("fill(bytes4)")[..4]
    );
}

#[test]
fn views_are_views_and_their_answers_decode() {
    let call: Call<_, _, View> = Exchange::at(AT).token_uri(AT);
    let call = call.into_parts();
    assert_eq!(call.calldata, tokenURICall { token: AT }.abi_encode());
    let answer = (call.decode)(&("uri", -3_i64).abi_encode_params());
    assert_eq!(answer, Some(("uri".into(), I256::from(-3))));

    let call: Call<_, _, View> = Exchange::at(AT).at_();
    let answer = (call.into_parts().decode)(&(("text",),).abi_encode_params());
    assert_eq!(
        answer,
        Some(exchange_abi::Tuple {
            value_0: "text".into()
        })
    );
}
