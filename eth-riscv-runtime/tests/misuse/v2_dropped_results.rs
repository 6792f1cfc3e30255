use eth_riscv_runtime::prelude::v2::*;

#[interface]
pub trait Token {
    fn transfer(&mut self, to: Address, value: U256) -> bool;
    fn sync(&mut self);
}

#[storage]
pub struct Payer {
    owner: Slot<Address>,
}

#[contract]
impl Payer {
    pub fn unguarded(&mut self) {
        self.only_owner();
    }

    pub fn uncalled(&mut self, token: Address) {
        Token::at(token).sync();
    }

    pub fn unchecked(&mut self, token: Address) {
        Token::at(token).sync().with_ctx(self);
    }

    pub fn unread(&mut self, token: Address) -> Result {
        Token::at(token).transfer(token, U256::ONE).with_ctx(self)?;
        Ok(())
    }

    fn only_owner(&self) -> Result {
        require(msg_sender() == self.owner.get(), "not the owner")
    }
}

fn main() {}
