//! Finding that a deployment is done, verifying it, and saying so.

use anyhow::Context;
use serde_json::{Value, json};

use super::Deployer;
use super::record::{Deployment, Status};
use crate::terminal;

impl Deployer<'_> {
    /// The place in the record of a deployment that leaves nothing to send.
    pub(super) fn finished(&mut self) -> anyhow::Result<Option<usize>> {
        for (index, deployment) in self.record.deployments.iter().enumerate().rev() {
            if deployment.status == Status::Deployed
                && deployment.is_of(self.plan)
                && (!self.earlier.contains(&index)
                    || !self.wants_another(deployment)? && self.is_on_chain(deployment)?)
            {
                return Ok(Some(index));
            }
        }
        match self.plan.salted_address() {
            Some(address) if self.chain.has_code(address)? => {
                let index = self.unfinished();
                let deployment = &mut self.record.deployments[index];
                (deployment.status, deployment.address) = (Status::Deployed, Some(address));
                self.earlier.push(index);
                Ok(Some(index))
            }
            _ => Ok(None),
        }
    }

    /// One that may yet be verified is an interrupted run's, also with `--again`. A salt allows only one.
    fn wants_another(&self, deployment: &Deployment) -> anyhow::Result<bool> {
        Ok(self.settings.again
            && self.plan.salt.is_none()
            && (deployment.code_hash.is_some() || self.is_mismatch(deployment)?))
    }

    fn is_mismatch(&self, deployment: &Deployment) -> anyhow::Result<bool> {
        let creation = deployment.creation();
        let Some((address, mined)) =
            creation.and_then(|it| Some((it.creates, it.receipt.as_ref()?)))
        else {
            return Ok(false);
        };
        // A node that lacks the block has no code there either.
        Ok(self.chain.has_block(mined.block_number, mined.block_hash)?
            && !self.plan.matches(&self.chain.rpc.code(address)?))
    }

    /// A development chain starts afresh with the same id, and puts other things at the same address.
    fn is_on_chain(&self, deployment: &Deployment) -> anyhow::Result<bool> {
        let creation = deployment.creation();
        match creation.and_then(|it| Some((it.hash, it.receipt.as_ref()?))) {
            Some((hash, mined)) => {
                Ok(self.chain.has_block(mined.block_number, mined.block_hash)?
                    || self.chain.knows(hash)?)
            }
            None => deployment
                .address
                .map_or(Ok(false), |it| self.chain.has_code(it)),
        }
    }

    pub(super) fn verify(&mut self, index: usize) -> anyhow::Result<()> {
        let name = &self.plan.contract.name;
        let deployment = &mut self.record.deployments[index];
        let address = deployment
            .address
            .context("the record has a deployment with no address")?;
        let (hash, description) = (self.plan.verify(self.chain, address))
            .with_context(|| format!("{name} was deployed at {address}, but cannot be verified"))?;
        if deployment.code_hash.is_none() {
            deployment.code_hash = Some(hash);
            self.record.save()?;
        }
        let headline = match (self.earlier.contains(&index), self.plan.salt) {
            (false, _) => format!("Deployed {name} at {address}"),
            (true, salt) => format!(
                "{name} is already at {address}. For another, give {}",
                salt.map_or("--again", |_| "another --salt")
            ),
        };
        let path = self.record.path.display();
        let text = format!("{headline}\nVerified: {description}\nRecord: {path}");
        self.print(text, json!(self.record.deployments[index]))
    }

    pub(super) fn print(&self, text: String, mut json: Value) -> anyhow::Result<()> {
        if !self.settings.json {
            return terminal::print(text);
        }
        json["chainId"] = self.chain.id.into();
        terminal::print_json(&json)
    }
}
