//! JSON-RPC 2.0 over HTTP and WebSocket, on one port.
//!
//! jsonrpsee would do this, but it takes only unsigned numbers and strings as ids, and leaves a
//! request with another id, such as -1, unanswered.

mod messages;
mod socket;

use std::{convert::Infallible, sync::Arc, time::Duration};

use alloy_primitives::bytes::Bytes;
use http_body_util::{BodyExt, Full, LengthLimitError, Limited};
use hyper::{
    Method, Request, StatusCode,
    body::{Body, Incoming},
    header::{CONTENT_TYPE, HeaderValue},
};
use hyper_util::{
    rt::{TokioExecutor, TokioIo},
    server::conn::auto,
    service::TowerToHyperService,
};
use tokio::{net::TcpListener, sync::Semaphore};
use tower::ServiceBuilder;
use tower_http::cors::CorsLayer;

use self::messages::Service;
use crate::{backend::Backend, limits};

type Response = hyper::Response<Full<Bytes>>;

/// After a failure to accept, as when the process is out of files.
const ACCEPT_PAUSE: Duration = Duration::from_millis(50);

pub(crate) async fn serve(listener: TcpListener, backend: Arc<Backend>) {
    let service = Arc::new(Service::new(backend));
    let places = Arc::new(Semaphore::new(limits::CONNECTIONS));
    let handler = ServiceBuilder::new()
        .layer(CorsLayer::permissive())
        .service_fn(move |request| {
            let (service, places) = (service.clone(), places.clone());
            async move { Ok::<_, Infallible>(respond(request, service, places).await) }
        });
    loop {
        let Ok((stream, _)) = listener.accept().await else {
            tokio::time::sleep(ACCEPT_PAUSE).await;
            continue;
        };
        let handler = TowerToHyperService::new(handler.clone());
        // A connection that breaks concerns only its client.
        tokio::spawn(async move {
            let _ = stream.set_nodelay(true);
            let _ = auto::Builder::new(TokioExecutor::new())
                .serve_connection_with_upgrades(TokioIo::new(stream), handler)
                .await;
        });
    }
}

async fn respond(
    request: Request<Incoming>,
    service: Arc<Service>,
    places: Arc<Semaphore>,
) -> Response {
    let Ok(place) = places.try_acquire_owned() else {
        return text(StatusCode::TOO_MANY_REQUESTS, "too many connections");
    };
    if soketto::handshake::http::is_upgrade_request(&request) {
        return socket::accept(request, service, place);
    }
    if request.method() != Method::POST {
        return text(StatusCode::METHOD_NOT_ALLOWED, "send JSON-RPC with POST");
    }
    let too_large = || json(StatusCode::PAYLOAD_TOO_LARGE, messages::too_large());
    if request.body().size_hint().lower() > limits::REQUEST_BYTES as u64 {
        return too_large();
    }
    let body = Limited::new(request.into_body(), limits::REQUEST_BYTES);
    let body = match body.collect().await {
        Ok(body) => body.to_bytes(),
        Err(error) if error.is::<LengthLimitError>() => return too_large(),
        Err(_) => return text(StatusCode::BAD_REQUEST, "the body was cut short"),
    };
    match tokio::task::spawn_blocking(move || service.answer(&body, None)).await {
        Ok(Some(answer)) => json(StatusCode::OK, answer),
        Ok(None) => text(StatusCode::NO_CONTENT, ""),
        Err(_) => text(StatusCode::SERVICE_UNAVAILABLE, "the node is stopping"),
    }
}

fn text(status: StatusCode, body: impl Into<Bytes>) -> Response {
    let mut response = Response::new(Full::new(body.into()));
    *response.status_mut() = status;
    response
}

fn json(status: StatusCode, body: String) -> Response {
    let mut response = text(status, body);
    let kind = HeaderValue::from_static("application/json; charset=utf-8");
    response.headers_mut().insert(CONTENT_TYPE, kind);
    response
}
