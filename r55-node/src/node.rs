//! The server, and the threads that it runs on.

use std::{
    io,
    net::{IpAddr, Ipv4Addr, SocketAddr, TcpListener},
    thread,
    time::Duration,
};

use jsonrpsee::server::{BatchRequestConfig, Server, ServerConfig, ServerHandle};
use tokio::runtime::{Builder, Runtime};
use tower::ServiceBuilder;
use tower_http::cors::CorsLayer;

use crate::{Account, accounts::ACCOUNTS, backend::Backend, limits, rpc};

/// A trace nests as deeply as calls do, and is serialised by recursion.
const STACK_BYTES: usize = 32 << 20;
/// How long a stopping node waits for calls that are still running.
const SHUTDOWN_TIME: Duration = Duration::from_secs(2);

/// Where a [`Node`] listens, and which chain it is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The interface to listen on. The default is 127.0.0.1.
    pub host: IpAddr,
    /// The port for both HTTP and WebSocket, or 0 for any free one. The default is 8545.
    pub port: u16,
    /// The chain's id. The default is 31337.
    pub chain_id: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            host: Ipv4Addr::LOCALHOST.into(),
            port: 8545,
            chain_id: 31337,
        }
    }
}

/// Why a [`Node`] could not run.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Another program listens at this address.
    #[error("port {} is already in use on {}", .0.port(), .0.ip())]
    PortInUse(SocketAddr),
    /// The system refused the address.
    #[error("cannot listen on {0}: {1}")]
    Listen(SocketAddr, io::Error),
    /// The system refused threads or a signal handler.
    #[error("cannot run the node: {0}")]
    Runtime(io::Error),
}

/// A running node. Dropping it stops the server and discards the chain.
#[derive(Debug)]
pub struct Node {
    address: SocketAddr,
    // The server runs for as long as its handle lives.
    _server: ServerHandle,
    // `None` only during `drop`.
    runtime: Option<Runtime>,
}

impl Node {
    /// Starts a new chain on threads of its own. It accepts requests when this returns.
    pub fn start(options: Options) -> Result<Self, Error> {
        let wanted = SocketAddr::new(options.host, options.port);
        let refused = |error: io::Error| match error.kind() {
            io::ErrorKind::AddrInUse => Error::PortInUse(wanted),
            _ => Error::Listen(wanted, error),
        };
        let listener = TcpListener::bind(wanted).map_err(refused)?;
        listener.set_nonblocking(true).map_err(refused)?;
        let address = listener.local_addr().map_err(refused)?;

        let config = ServerConfig::builder()
            .max_request_body_size(limits::REQUEST_BYTES)
            .max_response_body_size(limits::RESPONSE_BYTES)
            .max_connections(limits::CONNECTIONS)
            .max_subscriptions_per_connection(limits::SUBSCRIPTIONS_PER_CONNECTION)
            .set_batch_request_config(BatchRequestConfig::Limit(limits::BATCH_CALLS))
            .set_id_provider(rpc::Ids::default())
            .build();
        let runtime = Builder::new_multi_thread()
            .enable_all()
            .thread_stack_size(STACK_BYTES)
            .build()
            .map_err(Error::Runtime)?;
        let server = {
            let _inside = runtime.enter();
            Server::builder()
                .set_config(config)
                .set_http_middleware(ServiceBuilder::new().layer(CorsLayer::permissive()))
                .build_from_tcp(listener)
                .map_err(refused)?
                .start(rpc::methods(Backend::new(options.chain_id)))
        };
        Ok(Self {
            address,
            _server: server,
            runtime: Some(runtime),
        })
    }

    /// Where the node listens, with the port that it was given if it asked for 0.
    pub fn address(&self) -> SocketAddr {
        self.address
    }

    /// The funded accounts, which the node signs for.
    pub fn accounts(&self) -> &[Account] {
        &ACCOUNTS
    }

    /// Blocks until the process is interrupted.
    ///
    /// # Panics
    ///
    /// If it is called from asynchronous code.
    #[doc(hidden)]
    pub fn wait_for_ctrl_c(&self) -> Result<(), Error> {
        let runtime = self.runtime.as_ref().expect("only `drop` takes it");
        runtime
            .block_on(tokio::signal::ctrl_c())
            .map_err(Error::Runtime)
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        if let Some(runtime) = self.runtime.take() {
            // On another thread, since tokio refuses to block one that runs the caller's own tasks.
            thread::scope(|scope| {
                scope.spawn(|| runtime.shutdown_timeout(SHUTDOWN_TIME));
            });
        }
    }
}
