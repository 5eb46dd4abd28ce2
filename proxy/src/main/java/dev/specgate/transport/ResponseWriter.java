package dev.specgate.transport;

import static java.util.Objects.requireNonNull;

import dev.specgate.telemetry.ExchangeRecord;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.DefaultLastHttpContent;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The response that one client gets: its framing, and whether the connection outlives it. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write or close shows as the channel's end.
final class ResponseWriter {
    /** A large body goes in slices, so that a slow reader's progress can be seen. */
    private static final int SLICE = 128 * 1024;

    private final ChannelHandlerContext context;
    private final RequestFraming framing;
    private final BooleanSupplier mayKeepAlive;
    private final Runnable progressed;
    private @Nullable HttpResponse head;
    private long length;
    private boolean due;
    private boolean started;
    private boolean unflushed;
    private boolean small;
    private boolean closes;

    /**
     * Starts a reply.
     *
     * @param mayKeepAlive asked when the head is written
     * @param progressed told when a slice of a large body has been written
     */
    ResponseWriter(
            ChannelHandlerContext context, RequestFraming framing, BooleanSupplier mayKeepAlive, Runnable progressed) {
        this.context = context;
        this.framing = framing;
        this.mayKeepAlive = mayKeepAlive;
        this.progressed = progressed;
    }

    /** Sets or replaces the head, until it has gone. Takes the length of the body that follows, or -1. */
    void prepare(HttpResponse response, long bodyLength) {
        head = response;
        length = bodyLength;
        due = false;
    }

    /** Takes over an answer of our own, and gives the body to end with. */
    ByteBuf prepareWhole(FullHttpResponse answer) {
        ByteBuf body = framing.head() ? Unpooled.EMPTY_BUFFER : answer.content().retain();
        answer.release();
        prepare(answer, body.readableBytes());
        return body;
    }

    /** Lets the head go with the next write or flush. */
    void open() {
        due = true;
    }

    /** Whether the head has gone, so that it is too late for another answer. */
    boolean isStarted() {
        return started;
    }

    boolean closesConnection() {
        return closes;
    }

    /** Whether only the connection's end marks the body's, so that an orderly close would make a cut look whole. */
    boolean endsByClose() {
        return length < 0 && framing.http10();
    }

    int status() {
        return started ? requireNonNull(head).status().code() : ExchangeRecord.CLIENT_LEFT;
    }

    void interim(HttpResponseStatus status, HttpHeaders headers) {
        if (!framing.http10() && !started) {
            send(new DefaultFullHttpResponse(
                    HttpVersion.HTTP_1_1, status, Unpooled.EMPTY_BUFFER, headers, EmptyHttpHeaders.INSTANCE));
        }
    }

    void write(ByteBuf piece) {
        sendHead();
        send(new DefaultHttpContent(piece));
    }

    /** Writes the last piece. The future completes when the client's socket has taken all of the response. */
    ChannelFuture end(ByteBuf piece, HttpHeaders trailers) {
        if (!started && length < 0 && trailers.isEmpty()) {
            length = piece.readableBytes();
            requireNonNull(head).headers().setInt("Content-Length", piece.readableBytes());
        }
        if (!started && length >= 0 && piece.readableBytes() <= SLICE) {
            HttpResponse response = frame();
            small = piece.readableBytes() <= WholeMessages.LARGEST_BODY;
            return send(new DefaultFullHttpResponse(
                    HttpVersion.HTTP_1_1, response.status(), piece, response.headers(), EmptyHttpHeaders.INSTANCE));
        }
        sendHead();
        while (piece.readableBytes() > SLICE) {
            send(new DefaultHttpContent(piece.readRetainedSlice(SLICE))).addListener(written -> progressed.run());
        }
        return send(new DefaultLastHttpContent(piece, trailers));
    }

    /** The future completes when what has been written so far is out. */
    ChannelFuture cutShort() {
        return send(new DefaultHttpContent(Unpooled.EMPTY_BUFFER));
    }

    void flush() {
        if (due) {
            sendHead();
        }
        if (unflushed) {
            unflushed = false;
            if (small) {
                WholeMessages.afterReads(context.executor(), context::flush);
            } else {
                context.flush();
            }
        }
    }

    private void sendHead() {
        if (!started) {
            HttpResponse response = frame();
            send(new DefaultHttpResponse(HttpVersion.HTTP_1_1, response.status(), response.headers()));
        }
    }

    private HttpResponse frame() {
        HttpResponse response = requireNonNull(head);
        started = true;
        closes = !framing.keepAlive() || endsByClose() || !mayKeepAlive.getAsBoolean();
        if (length < 0 && !framing.http10()) {
            response.headers().set("Transfer-Encoding", HttpHeaderValues.CHUNKED);
        }
        if (closes || framing.http10()) {
            response.headers().set("Connection", closes ? HttpHeaderValues.CLOSE : HttpHeaderValues.KEEP_ALIVE);
        }
        return response;
    }

    private ChannelFuture send(HttpObject message) {
        unflushed = true;
        return context.write(message);
    }
}
