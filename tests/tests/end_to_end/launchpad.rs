//! A contract that deploys one from another crate, with an argument.

use r55_tests::{
    Twins,
    abi::{ERC20, Launchpad::*},
};

use crate::{ALICE, BOB};

#[test]
fn each_account_launches_one_token_and_owns_it() {
    let mut twins = Twins::default();
    let launchpad = twins.deploy("Launchpad", ());
    for (nonce, owner) in [(1, ALICE), (2, BOB)] {
        let token = launchpad.create(nonce);
        let receipt = twins.send(owner, launchpad, launchCall {}).rust;
        assert_eq!(receipt.events::<Launched>(), [Launched { owner, token }]);
        assert_eq!(twins.call(launchpad, tokenOfCall { owner }), token);
        assert_eq!(twins.call(token, ERC20::ownerCall {}), owner);

        let again = twins.send(owner, launchpad, launchCall {}).rust;
        assert_eq!(again.error(), Some(AlreadyLaunched { token }));
    }
}
