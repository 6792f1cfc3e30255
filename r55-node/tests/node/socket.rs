//! A blocking WebSocket client.

use serde_json::Value;
use soketto::{Receiver, Sender, handshake};
use tokio::{net::TcpStream, runtime::Runtime};
use tokio_util::compat::{Compat, TokioAsyncReadCompatExt};

use crate::client::{Client, request};

pub(crate) struct Socket {
    sender: Sender<Compat<TcpStream>>,
    receiver: Receiver<Compat<TcpStream>>,
    runtime: Runtime,
}

impl Socket {
    pub(crate) fn connect(node: &Client) -> Self {
        let runtime = Runtime::new().unwrap();
        let (sender, receiver) = runtime.block_on(async {
            let stream = TcpStream::connect(node.0.address()).await.unwrap();
            stream.set_nodelay(true).unwrap();
            let mut client = handshake::Client::new(stream.compat(), "localhost", "/");
            client.handshake().await.unwrap();
            client.into_builder().finish()
        });
        Self {
            sender,
            receiver,
            runtime,
        }
    }

    pub(crate) fn send(&mut self, method: &str, params: Value) {
        self.send_text(request(method, params).to_string());
    }

    pub(crate) fn send_text(&mut self, text: String) {
        self.runtime.block_on(async {
            self.sender.send_text(text).await.unwrap();
            self.sender.flush().await.unwrap();
        });
    }

    pub(crate) fn receive(&mut self) -> Value {
        let mut message = Vec::new();
        self.runtime
            .block_on(self.receiver.receive_data(&mut message))
            .unwrap();
        serde_json::from_slice(&message).unwrap()
    }

    pub(crate) fn ask(&mut self, method: &str, params: Value) -> Value {
        self.send(method, params);
        self.receive()
    }
}
