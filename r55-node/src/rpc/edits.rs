//! Changes accounts without a transaction, and sends for those whose key the node lacks.

use alloy_primitives::{Address, B256, U256};
use alloy_rpc_types_eth::{TransactionRequest, state::AccountOverride};
use alloy_sol_types::{SolCall, sol};

use super::{Arguments, Methods};
use crate::{backend::Backend, chain::Chain, refusal::Refusal, simulation::Simulation};

sol! {
    function balanceOf(address holder) returns (uint256);
    function allowance(address owner, address spender) returns (uint256);
}

pub(super) fn register(methods: &mut Methods) {
    methods.add_control("setBalance", |node, arguments| {
        let balance = arguments.get(1)?;
        edit(
            node,
            &arguments,
            AccountOverride::default().with_balance(balance),
        )
    });
    methods.add_control("addBalance", |node, arguments| {
        let (address, more): (_, U256) = (arguments.get(0)?, arguments.get(1)?);
        node.change(|chain| {
            let balance = chain.state.account(address)?.balance.checked_add(more);
            let balance = balance.ok_or_else(|| Refusal::invalid("the balance would overflow"))?;
            chain.edit(address, AccountOverride::default().with_balance(balance))
        })
    });
    methods.add_control("setNonce", |node, arguments| {
        let nonce = arguments.number(1)?;
        edit(
            node,
            &arguments,
            AccountOverride::default().with_nonce(nonce),
        )
    });
    methods.add_control("setCode", |node, arguments| {
        let code: alloy_primitives::Bytes = arguments.get(1)?;
        edit(node, &arguments, AccountOverride::default().with_code(code))
    });
    methods.add_control("setStorageAt", |node, arguments| {
        let slot = arguments.get::<U256>(1)?.into();
        edit(node, &arguments, with_slot(slot, arguments.get(2)?)).map(|()| true)
    });
    methods.add_control("dealERC20", |node, arguments| {
        let getter = balanceOfCall::new((arguments.get(0)?,)).abi_encode();
        node.change(|chain| set_answer(chain, arguments.get(1)?, getter, arguments.get(2)?))
    });
    methods.add_control("setERC20Allowance", |node, arguments| {
        let getter = allowanceCall::new((arguments.get(0)?, arguments.get(1)?)).abi_encode();
        node.change(|chain| set_answer(chain, arguments.get(2)?, getter, arguments.get(3)?))
    });

    methods.add_control("impersonateAccount", |node, arguments| {
        node.impersonated().addresses.insert(arguments.get(0)?);
        Ok(())
    });
    methods.add_control("stopImpersonatingAccount", |node, arguments| {
        let address: Address = arguments.get(0)?;
        node.impersonated().addresses.remove(&address);
        Ok(())
    });
    methods.add_control("autoImpersonateAccount", |node, arguments| {
        node.impersonated().everyone = arguments.get(0)?;
        Ok(())
    });
}

fn edit(node: &Backend, arguments: &Arguments, change: AccountOverride) -> Result<(), Refusal> {
    node.change(|chain| chain.edit(arguments.get(0)?, change))
}

fn with_slot(slot: B256, value: U256) -> AccountOverride {
    AccountOverride::default().with_state_diff([(slot, value.into())])
}

/// Makes a token's getter answer with `wanted`, by trying that in each slot that the getter reads.
fn set_answer(
    chain: &mut Chain,
    token: Address,
    getter: Vec<u8>,
    wanted: U256,
) -> Result<(), Refusal> {
    let request = TransactionRequest::default().to(token).input(getter.into());
    let block = chain.next_block()?;
    // The wanted value may be the present one, which every slot would seem to give.
    let marker = U256::from(0x1234_5678_9abc_u64);
    for (address, slot) in Simulation::new(&block, request.clone())?.slots_read()? {
        let gives = |value: U256| {
            let mut trial = block.clone();
            trial.state.edit(address, with_slot(slot, value))?;
            match Simulation::new(&trial, request.clone())?.call() {
                Err(refusal) if refusal.is_of_the_contract() => Ok(false),
                answer => answer.map(|answer| answer.starts_with(B256::from(value).as_slice())),
            }
        };
        if gives(marker)? && gives(wanted)? {
            return chain.edit(address, with_slot(slot, wanted));
        }
    }
    Err(Refusal::internal(format!(
        "no slot found: the token at {token} keeps this amount in no slot of its own"
    )))
}
