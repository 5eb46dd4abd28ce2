package dev.specgate.transport;

import static java.util.Objects.requireNonNull;

import dev.specgate.config.Settings;
import dev.specgate.gateway.net.RequestSyntax;
import dev.specgate.gateway.net.Upstream;
import dev.specgate.verdict.ProblemType;
import dev.specgate.verdict.Refusal;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ConnectTimeoutException;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultLastHttpContent;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.ssl.SslHandshakeTimeoutException;
import io.netty.util.AsciiString;
import io.netty.util.ReferenceCountUtil;
import io.netty.util.concurrent.FutureListener;
import java.util.ArrayDeque;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Sends one request to the upstream and hands its response on. It tries again only where that cannot do harm. */
final class UpstreamCall implements Call {
    /** Who the response goes to. */
    interface Listener {
        boolean takesResponse();

        /** The request starts over, on a new connection. */
        void onSending();

        void onInterim(HttpResponse response);

        /** Takes the length of the body, or -1 if that is not declared. */
        void onResponse(HttpResponse response, long length);

        void onResponseContent(HttpContent content);

        /** The upstream agreed to a WebSocket, and its connection is the listener's now. */
        void onSwitch(HttpResponse response, UpstreamConnection connection);

        void onFailure(Refusal refusal, @Nullable String cause);

        /** Something has changed that may let either side move. */
        void advance();
    }

    private static final Set<String> IDEMPOTENT = Set.of("GET", "HEAD", "OPTIONS", "TRACE", "PUT", "DELETE", "QUERY");

    private final LoopResources loop;
    private final Settings settings;
    private final Upstream upstream;
    private final HttpRequest head;
    private final boolean upgrading;
    private final Listener listener;
    private final ArrayDeque<HttpObject> unsent = new ArrayDeque<>(2);
    private @Nullable UpstreamConnection connection;
    private @Nullable FullHttpRequest spare;
    private @Nullable HttpResponse interim;
    private boolean headQueued;
    private boolean dialing;
    private boolean redialed;
    private boolean unflushed;
    private boolean keepAlive;
    private boolean over;

    UpstreamCall(
            LoopResources loop,
            Settings settings,
            Upstream upstream,
            HttpRequest head,
            boolean upgrading,
            Listener listener) {
        this.loop = loop;
        this.settings = settings;
        this.upstream = upstream;
        this.head = head;
        this.upgrading = upgrading;
        this.listener = listener;
    }

    /** A request that is whole before its head has gone is written as one message. */
    @Override
    public void write(ByteBuf piece, @Nullable HttpHeaders trailersIfLast) {
        if (over) {
            piece.release();
        } else if (!headQueued && trailersIfLast != null && trailersIfLast.isEmpty()) {
            headQueued = true;
            if (head.headers().contains(HttpHeaderNames.TRANSFER_ENCODING)) {
                head.headers()
                        .remove(HttpHeaderNames.TRANSFER_ENCODING)
                        .setInt("Content-Length", piece.readableBytes());
            }
            unsent.add(new DefaultFullHttpRequest(
                    HttpVersion.HTTP_1_1, head.method(), head.uri(), piece, head.headers(), EmptyHttpHeaders.INSTANCE));
            if (piece.readableBytes() <= WholeMessages.LARGEST_BODY) {
                // Its connection is chosen only then, so that the upstream has no time to close it unseen.
                WholeMessages.afterReads(loop.thread(), this::sendWhole);
            } else {
                send(unsent.remove());
            }
        } else {
            sendHead();
            send(
                    trailersIfLast == null
                            ? new DefaultHttpContent(piece)
                            : new DefaultLastHttpContent(piece, trailersIfLast));
        }
    }

    @Override
    public void flush() {
        sendHead();
        if (unflushed && connection != null) {
            unflushed = false;
            connection.flush();
        }
    }

    @Override
    public boolean isWritable() {
        return over || (connection == null ? !dialing : connection.isWritable());
    }

    @Override
    public boolean isDialing() {
        return dialing;
    }

    @Override
    public void deliver() {
        if (connection != null) {
            connection.deliver();
        }
    }

    void advance() {
        listener.advance();
    }

    /** A connection that is still in use is closed, never pooled. */
    @Override
    public void cancel() {
        over = true;
        dropSpare();
        for (HttpObject message = unsent.poll(); message != null; message = unsent.poll()) {
            ReferenceCountUtil.release(message);
        }
        UpstreamConnection used = connection;
        connection = null;
        if (used != null) {
            used.close();
        }
    }

    private void sendWhole() {
        if (!over) {
            send(unsent.remove());
            listener.advance();
        }
    }

    private void sendHead() {
        if (!headQueued && !over) {
            headQueued = true;
            send(head);
        }
    }

    private void send(HttpObject message) {
        if (over) {
            ReferenceCountUtil.release(message);
            return;
        }
        if (connection == null && !dialing) {
            boolean repeatable = message instanceof FullHttpRequest
                    && IDEMPOTENT.contains(head.method().name());
            connection = loop.pool(upstream).take(repeatable);
            if (connection != null) {
                connection.begin(this, head.method());
                // The upstream may be closing a reused connection at this very moment.
                if (repeatable && message instanceof FullHttpRequest whole) {
                    spare = new DefaultFullHttpRequest(
                            whole.protocolVersion(),
                            whole.method(),
                            whole.uri(),
                            whole.content().retainedDuplicate(),
                            whole.headers(),
                            whole.trailingHeaders());
                }
            }
        }
        if (connection != null) {
            unflushed = true;
            connection.write(message);
        } else {
            unsent.add(message);
            dial();
        }
    }

    private void dial() {
        if (dialing) {
            return;
        }
        dialing = true;
        loop.dialer().dial(upstream, settings).addListener((FutureListener<UpstreamConnection>) dialed -> {
            dialing = false;
            if (dialed.isSuccess()) {
                connected(dialed.getNow());
            } else if (dialed.cause() instanceof ConnectTimeoutException
                    || dialed.cause() instanceof SslHandshakeTimeoutException) {
                fail(
                        TransportPhrase.CONNECT_TIMEOUT.as(
                                ProblemType.GATEWAY_TIMEOUT, settings.timeouts().connect()),
                        "no connection in time");
            } else {
                fail(
                        TransportPhrase.UPSTREAM_UNREACHABLE.as(ProblemType.BAD_GATEWAY),
                        SocketTransport.reason(dialed.cause()));
            }
            listener.advance();
        });
    }

    private void connected(UpstreamConnection fresh) {
        if (over) {
            fresh.park();
        } else if (!fresh.isActive() && !redialed) {
            // No byte has been written, so any request may go on another connection.
            redialed = true;
            dial();
        } else if (!fresh.isActive()) {
            fail("it closed the connection");
        } else {
            connection = fresh;
            fresh.begin(this, head.method());
            for (HttpObject message = unsent.poll(); message != null; message = unsent.poll()) {
                send(message);
            }
        }
    }

    /** Offered each message that the connection reads. */
    boolean take(Object message) {
        if (!listener.takesResponse()) {
            return false;
        }
        if (message instanceof UpstreamConnection.Ended ended) {
            ended(ended.reason());
        } else if (!(message instanceof HttpObject http) || http.decoderResult().isFailure()) {
            ReferenceCountUtil.release(message);
            fail("its response is cut off or not valid HTTP");
        } else if (message instanceof HttpResponse response) {
            dropSpare();
            headArrived(response);
        } else {
            contentArrived((HttpContent) message);
        }
        if (over) {
            // The connection is gone, so the end of its read will not advance the listener.
            listener.advance();
        }
        return true;
    }

    private void ended(String reason) {
        FullHttpRequest again = spare;
        UpstreamConnection used = requireNonNull(connection);
        if (!used.hasBegunAnswer()) {
            used.closedWithoutAnswer();
        }
        if (again == null || used.hasBegunAnswer()) {
            fail(reason);
            return;
        }
        spare = null;
        connection = null;
        used.close();
        unsent.add(again);
        listener.onSending();
        dial();
    }

    private void headArrived(HttpResponse response) {
        int status = response.status().code();
        HttpHeaders headers = response.headers();
        boolean switching = status == HttpResponseStatus.SWITCHING_PROTOCOLS.code();
        if (switching && !(upgrading && headers.contains(HttpHeaderNames.UPGRADE, HttpHeaderValues.WEBSOCKET, true))) {
            fail("it switched to a protocol that was not asked for");
        } else if (status < 100 || status > 999 || !RequestSyntax.isFramedOneWay(response)) {
            fail("its response has an unusable status or Transfer-Encoding");
        } else if (status < 200) {
            interim = response;
        } else {
            keepAlive = HttpUtil.isKeepAlive(response) && !upgrading && !signsConnectionIn();
            requireNonNull(connection).noteKeepAlive(headers.get("keep-alive"));
            if (status < 400 && !HttpUtil.isKeepAlive(response)) {
                requireNonNull(connection).saidGoodbye();
            }
            boolean bodiless = head.method().equals(HttpMethod.HEAD) || status == 204 || status == 304;
            listener.onResponse(response, bodiless ? 0 : HttpUtil.getContentLength(response, -1L));
        }
    }

    /** NTLM and Negotiate vouch for the connection, so whoever used it next would pass for this caller. */
    private boolean signsConnectionIn() {
        for (var each = head.headers().valueCharSequenceIterator(HttpHeaderNames.AUTHORIZATION); each.hasNext(); ) {
            CharSequence value = each.next();
            if (AsciiString.regionMatches(value, true, 0, "NTLM", 0, 4)
                    || AsciiString.regionMatches(value, true, 0, "Negotiate", 0, 9)) {
                return true;
            }
        }
        return false;
    }

    private void contentArrived(HttpContent content) {
        UpstreamConnection used = requireNonNull(connection);
        HttpResponse finished = interim;
        if (finished == null) {
            if (content instanceof LastHttpContent) {
                over = true;
                connection = null;
                used.end(keepAlive);
            }
            listener.onResponseContent(content);
            return;
        }
        // The end of a 1xx is not the end of the exchange.
        content.release();
        interim = null;
        if (finished.status().code() == HttpResponseStatus.SWITCHING_PROTOCOLS.code()) {
            over = true;
            connection = null;
            listener.onSwitch(finished, used);
        } else {
            listener.onInterim(finished);
        }
    }

    private void fail(String reason) {
        fail(TransportPhrase.UPSTREAM_FAILED.as(ProblemType.BAD_GATEWAY), reason);
    }

    private void fail(Refusal refusal, String reason) {
        if (!over) {
            cancel();
            listener.onFailure(refusal, "upstream " + upstream.authority() + ": " + reason);
        }
    }

    private void dropSpare() {
        if (spare != null) {
            spare.release();
            spare = null;
        }
    }
}
