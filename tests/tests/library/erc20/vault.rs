//! The ERC-4626 vault.

use alloy_primitives::{Address, Bytes, U256};
use alloy_sol_types::{Panic, SolCall, SolError, SolValue, sol};
use proptest::{prelude::*, sample::select};
use r55_tests::Twins;

use super::{Quirk, QuirkyToken, TOKEN_ERRORS, fund, quirky_token, succeed, token_calls};
use crate::random::{account, amount, compare};
use crate::{ALICE, BOB, OWNER, twins};
use PlainVault::*;

sol!(PlainVault, "solidity/out/PlainVault.json");

const VAULT_ERRORS: [[u8; 4]; 3] = [
    ERC4626ExceededMaxWithdraw::SELECTOR,
    ERC4626ExceededMaxRedeem::SELECTOR,
    Panic::SELECTOR,
];

fn vault_calls() -> impl Strategy<Value = Vec<u8>> {
    fn calls<A: SolValue + std::fmt::Debug>(
        selectors: &'static [[u8; 4]],
        arguments: impl Strategy<Value = A>,
    ) -> impl Strategy<Value = Vec<u8>> {
        (select(selectors), arguments)
            .prop_map(|(selector, it)| [&selector[..], &it.abi_encode()].concat())
    }
    let quotes = &[
        convertToSharesCall::SELECTOR,
        convertToAssetsCall::SELECTOR,
        previewDepositCall::SELECTOR,
        previewMintCall::SELECTOR,
        previewWithdrawCall::SELECTOR,
        previewRedeemCall::SELECTOR,
    ];
    let limits = &[
        maxDepositCall::SELECTOR,
        maxMintCall::SELECTOR,
        maxWithdrawCall::SELECTOR,
        maxRedeemCall::SELECTOR,
    ];
    prop_oneof![
        5 => token_calls(),
        5 => calls(&[depositCall::SELECTOR, mintCall::SELECTOR], (amount(), account())),
        6 => calls(&[withdrawCall::SELECTOR, redeemCall::SELECTOR], (amount(), account(), account())),
        3 => calls(quotes, amount()),
        2 => calls(limits, account()),
        1 => select(vec![assetCall::SELECTOR, totalAssetsCall::SELECTOR]).prop_map(Vec::from),
    ]
}

/// A vault with shareholders, and with a gain that leaves the price of a share no whole number.
fn in_use(quirk: Quirk, deploy: impl Fn(&mut Twins, Address) -> Address) -> (Twins, Address) {
    let mut twins = twins("erc20");
    let asset = quirky_token(&mut twins, quirk);
    let vault = deploy(&mut twins, asset);
    fund(&mut twins, asset, vault, U256::ONE << 250);
    for holder in [OWNER, ALICE] {
        twins.call(vault, depositCall::new((U256::from(30), holder)));
    }
    succeed(
        &mut twins,
        ALICE,
        vault,
        approveCall::new((BOB, U256::from(9000))),
    );
    twins.call(asset, QuirkyToken::mintCall::new((vault, U256::from(23))));
    (twins, vault)
}

#[test]
fn a_vault_behaves_as_its_twin() {
    let deploy = || {
        in_use(Quirk::AnswersNothing, |twins, asset| {
            twins.deploy("PlainVault", (asset,))
        })
    };
    let errors = [
        &TOKEN_ERRORS[..],
        &VAULT_ERRORS,
        &[QuirkyToken::Refused::SELECTOR],
    ];
    compare(deploy, vault_calls()).assert_all("PlainVault", &errors.concat());
}

#[test]
fn a_vault_with_limits_and_a_fee_behaves_as_its_twin() {
    let deploy = || {
        in_use(Quirk::AnswersFalse, |twins, asset| {
            twins.deploy("LimitedVault", (asset, U256::from(3)))
        })
    };
    let own = [
        ERC4626ExceededMaxDeposit::SELECTOR,
        ERC4626ExceededMaxMint::SELECTOR,
        SafeERC20FailedOperation::SELECTOR,
    ];
    let errors = [&TOKEN_ERRORS[..], &VAULT_ERRORS, &own];
    compare(deploy, vault_calls()).assert_all("LimitedVault", &errors.concat());
}

#[test]
fn a_share_has_the_decimals_of_the_asset_or_else_18() {
    let mut twins = twins("erc20");
    let word = |number: u16| U256::from(number).abi_encode();
    for (reverts, answer, decimals) in [
        (false, word(9), 9),
        (true, word(9), 18),
        (false, word(256), 18),
        (false, vec![9], 18),
        (false, vec![], 18),
    ] {
        let asset = twins.deploy_solidity("CannedAnswer", (reverts, Bytes::from(answer)));
        let vault = twins.deploy("PlainVault", (asset,));
        assert_eq!(twins.call(vault, decimalsCall {}), decimals);
    }
    let without_code = twins.deploy("PlainVault", (ALICE,));
    assert_eq!(twins.call(without_code, decimalsCall {}), 18);
    assert!(
        !twins
            .send(OWNER, without_code, totalAssetsCall {})
            .rust
            .is_success()
    );
}

#[test]
fn any_offset_gives_its_power_of_ten_or_overflows() {
    let mut twins = twins("erc20");
    let asset = quirky_token(&mut twins, Quirk::None);
    for offset in [0, 19, 20, 77, 78, 250].map(U256::from) {
        let vault = twins.deploy("LimitedVault", (asset, offset));
        twins.send(OWNER, vault, decimalsCall {});
        let receipt = twins
            .send(OWNER, vault, previewDepositCall::new((U256::ONE,)))
            .rust;
        assert_eq!(
            receipt.returns::<previewDepositCall>().ok(),
            U256::from(10).checked_pow(offset)
        );
    }
}
