package dev.specgate.transport;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.specgate.testing.Rig;
import dev.specgate.testing.Specs;
import dev.specgate.testing.Wire;
import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http2.DefaultHttp2DataFrame;
import io.netty.handler.codec.http2.DefaultHttp2Headers;
import io.netty.handler.codec.http2.DefaultHttp2HeadersFrame;
import io.netty.handler.codec.http2.Http2DataFrame;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2FrameCodec;
import io.netty.handler.codec.http2.Http2FrameCodecBuilder;
import io.netty.handler.codec.http2.Http2Headers;
import io.netty.handler.codec.http2.Http2HeadersFrame;
import io.netty.handler.codec.http2.Http2MultiplexHandler;
import io.netty.handler.codec.http2.Http2ResetFrame;
import io.netty.handler.codec.http2.Http2StreamChannel;
import io.netty.handler.codec.http2.Http2StreamChannelBootstrap;
import io.netty.handler.codec.http2.Http2StreamFrame;
import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

@SuppressWarnings("FutureReturnValueIgnored") // What becomes of a write shows in the frames that come back.
class Http2Test {
    @RegisterExtension
    final Rig rig = new Rig();

    private final EventLoopGroup group = SocketTransport.nio().loops("test", 1);
    private Channel connection;

    /** One stream of the client, which keeps a line for each frame that it gets. */
    private final class Call extends SimpleChannelInboundHandler<Http2StreamFrame> {
        final List<String> frames = Collections.synchronizedList(new ArrayList<>());
        final Http2StreamChannel stream;

        Call(String method, String path, boolean end, String... headers) throws Exception {
            stream = new Http2StreamChannelBootstrap(connection)
                    .handler(this)
                    .open()
                    .get();
            Http2Headers head = new DefaultHttp2Headers(false)
                    .method(method)
                    .scheme("http")
                    .authority("api.test")
                    .path(path);
            for (int i = 0; i < headers.length; i += 2) {
                head.add(headers[i], headers[i + 1]);
            }
            stream.writeAndFlush(new DefaultHttp2HeadersFrame(head, end));
        }

        Call data(String text, boolean end) {
            stream.writeAndFlush(new DefaultHttp2DataFrame(Unpooled.copiedBuffer(text, ISO_8859_1), end));
            return this;
        }

        String outcome() {
            Rig.until(() -> !stream.pipeline().names().contains("Http2Test$Call#0"));
            return soFar();
        }

        /** How many more bytes the proxy allows it to send. */
        int window() {
            var streams = connection.pipeline().get(Http2FrameCodec.class).connection();
            return connection
                    .eventLoop()
                    .submit(() -> streams.remote()
                            .flowController()
                            .windowSize(streams.stream(stream.stream().id())))
                    .syncUninterruptibly()
                    .getNow();
        }

        String soFar() {
            return String.join("", List.copyOf(frames));
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, Http2StreamFrame frame) {
            if (frame instanceof Http2HeadersFrame headers) {
                frames.add(headers.headers().status() + (headers.isEndStream() ? " <end>" : " "));
            } else if (frame instanceof Http2DataFrame data) {
                frames.add(data.content().toString(ISO_8859_1) + (data.isEndStream() ? "<end>" : ""));
            }
        }

        @Override
        public void userEventTriggered(ChannelHandlerContext context, Object event) {
            if (event instanceof Http2ResetFrame reset) {
                frames.add("<" + Http2Error.valueOf(reset.errorCode()) + ">");
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            frames.add("<failed>");
        }
    }

    @BeforeEach
    void connectWithPriorKnowledge() throws Exception {
        rig.serve(Specs.SHOP.replace(
                "octet-stream: {}", "octet-stream: {}, multipart/form-data: {schema: {required: [title]}}"));
        connect();
    }

    private void connect() throws Exception {
        connection = new Bootstrap()
                .group(group)
                .channelFactory(SocketTransport.nio().sockets())
                .handler(new ChannelInitializer<Channel>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        channel.pipeline()
                                .addLast(
                                        Http2FrameCodecBuilder.forClient().build(),
                                        new Http2MultiplexHandler(new ChannelInboundHandlerAdapter()));
                    }
                })
                .connect(InetAddress.getLoopbackAddress(), rig.serving().port())
                .sync()
                .channel();
    }

    @AfterEach
    void disconnect() throws Exception {
        group.shutdownGracefully(0, 1, TimeUnit.SECONDS).sync();
    }

    private Call post(String... headers) throws Exception {
        return new Call(
                "POST",
                "/items",
                false,
                Stream.concat(Stream.of("content-type", "application/json"), Stream.of(headers))
                        .toArray(String[]::new));
    }

    @Test
    void theUpstreamGetsAHostOneCookieLineAndNothingOfHttp2() throws Exception {
        assertThat(new Call("GET", "/items?limit=%31", true, "cookie", "a=1", "cookie", "b=2").outcome())
                .isEqualTo("200 ok<end>");
        Wire.Message seen = rig.upstream().last();
        assertThat(seen.firstLine()).isEqualTo("GET /items?limit=%31 HTTP/1.1");
        assertThat(seen.headers("Host")).containsExactly("api.test");
        assertThat(seen.headers("Cookie")).containsExactly("a=1; b=2");
        assertThat(seen.headerLines()).noneMatch(line -> line.contains("http2") || line.contains("chunked"));
    }

    @Test
    void streamsWaitForMemoryWithoutHoldingUpTheirConnectionAndOneThatIsResetLeavesTheQueue() throws Exception {
        rig.serving().close();
        rig.serveWith(Specs.SHOP, "", "limits: {maxBody: 800KB, bufferBudget: 1MB}\ntimeouts: {headers: 60s}");
        connect();
        String large = Specs.item(700_000, true);
        Call holder = post().data(large, false);
        Rig.until(() -> rig.metric("specgate_buffered_bytes") >= 700_000);
        Call leaving = post("content-length", "" + large.length()).data(large, true);
        List<Call> waiting = List.of(
                post().data(large, true),
                post("content-length", "" + large.length()).data(large, true));
        Rig.until(() -> rig.metric("specgate_bodies_waiting") == 3);

        assertThat(post().data("{}", true).outcome()).isEqualTo("200 ok<end>");
        leaving.stream.close();
        Rig.until(() -> rig.metric("specgate_bodies_waiting") == 2);
        holder.data("", true);

        assertThat(waiting).extracting(Call::outcome).containsOnly("200 ok<end>");
    }

    @Test
    void bodiesGetTheSameVerdictsAsOverHttp1() throws Exception {
        String large = Specs.item(2 << 20, true);
        assertThat(post().data(large, true).outcome()).isEqualTo("200 ok<end>");
        assertThat(rig.upstream().last().body().equals(large)).isTrue();
        assertThat(post().data("{\"count\":", false).data("-1}", true).outcome())
                .startsWith("400")
                .contains("must be at least 0");
        assertThat(post().data("", true).outcome()).startsWith("400").contains("required");
    }

    @Test
    void aBodyOfAnotherLengthThanDeclaredIsNotForwarded() throws Exception {
        assertThat(post("content-length", "2")
                        .data("{}GET /files/secret HTTP/1.1\r\n\r\n", true)
                        .outcome())
                .doesNotContain("200");
        assertThat(post("content-length", "9").data("{}", true).outcome()).doesNotContain("200");
        assertThat(new Call("GET", "/items", true, "content-length", "9").outcome())
                .doesNotContain("200");
        assertThat(rig.upstream().connectionsOpened()).isZero();
    }

    @Test
    void nothingCanSplitTheRequestThatTheUpstreamGets() throws Exception {
        assertThat(new Call("GET", "/files/a HTTP/1.1\r\nX: y", true).outcome()).doesNotContain("200");
        assertThat(new Call("GET", "/items", true, "x-note", "a\r\nX-Injected: 1").outcome())
                .doesNotContain("200");
        assertThat(new Call("GET /files/a", "/items", true).outcome()).doesNotContain("200");
        assertThat(new Call("GET", "/items", true, "host", "other.test").outcome())
                .doesNotContain("200");
        assertThat(rig.upstream().connectionsOpened()).isZero();
        assertThat(new Call("GET", "/items", true).outcome()).isEqualTo("200 ok<end>");
    }

    @Test
    void anEarlyRefusalEndsItsStreamAlone() throws Exception {
        assertThat(new Call("POST", "/nowhere", false).outcome())
                .startsWith("404")
                .contains("<end>");
        assertThat(new Call("GET", "/items", true).outcome()).isEqualTo("200 ok<end>");
    }

    @Test
    void aRefusedSenderGetsTimeToReadTheRefusalBeforeItIsStopped() throws Exception {
        long start = System.nanoTime();

        assertThat(new Call("POST", "/nowhere", false).outcome()).endsWith("<end><NO_ERROR>");

        assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(Http2StreamConnection.LINGER.toNanos());
    }

    @Test
    void manyUploadsThatAreRefusedOrCancelledDoNotCostTheConnection() throws Exception {
        String upload = "x".repeat(70_000);
        for (int i = 0; i < 250; i++) {
            new Call("POST", "/nowhere", false)
                    .data(upload, true)
                    .stream
                    .closeFuture()
                    .sync();
            post().stream.close().sync();
        }

        assertThat(new Call("GET", "/items", true).outcome()).isEqualTo("200 ok<end>");
    }

    @Test
    void aConnectionThatDoesNothingButCancelIsClosed() throws Exception {
        for (int i = 0; i <= Http2Connection.MOST_RESETS; i++) {
            post().stream.close().sync();
        }

        Rig.until(() -> !connection.isActive());
    }

    @Test
    void aResponseThatFailsMidwayResetsItsStream() throws Exception {
        rig.upstream()
                .afterReading((wire, request) -> wire.send(
                                "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n4\r\nhalf\r\n")
                        .close());
        assertThat(new Call("GET", "/items", true).outcome()).isEqualTo("200 half<INTERNAL_ERROR>");
    }

    @Test
    void aSlowStreamDoesNotHoldUpAnotherAndItsCancellationReachesTheUpstream() throws Exception {
        rig.upstream()
                .afterReading((wire, request) ->
                        wire.send(request.target().equals("/items") ? Wire.response(200, "ok") : ""));
        Call slow = new Call("GET", "/files/slow", true);
        Rig.until(() -> rig.upstream().seen().size() == 1);
        assertThat(new Call("GET", "/items", true).outcome()).isEqualTo("200 ok<end>");
        slow.stream.close();
        Rig.until(() -> rig.upstream().connectionsEnded() == 1);
    }

    @Test
    void continueAndALargeResponseCross() throws Exception {
        String large = "x".repeat(3 << 20);
        rig.upstream().answer(Wire.response(200, large));
        Call call = post("expect", "100-continue");
        Rig.until(() -> call.soFar().equals("100 "));
        assertThat(call.data("{}", true).outcome().equals("100 200 " + large + "<end>"))
                .isTrue();
    }

    @Test
    void aValueIsCheckedAndSentWithoutTheTrailingBlanksThatTheUpstreamWouldDrop() throws Exception {
        assertThat(new Call("GET", "/items", true, "x-note", "a b \t").outcome())
                .isEqualTo("200 ok<end>");

        assertThat(rig.upstream().last().headerLines()).contains("x-note: a b");
    }

    @Test
    void aPreflightMayEndInAnEmptyDataFrameButHasNoBody() throws Exception {
        String[] preflight = {"origin", "https://app.test", "access-control-request-method", "POST"};
        assertThat(new Call("OPTIONS", "/items", false, preflight)
                        .data("", false)
                        .data("", true)
                        .outcome())
                .isEqualTo("200 ok<end>");
        assertThat(new Call("OPTIONS", "/items", false, preflight)
                        .data("", false)
                        .data("x", true)
                        .outcome())
                .startsWith("405");
        assertThat(new Call("OPTIONS", "*", true).outcome()).startsWith("404");
    }

    @Test
    void uploadsThatTheUpstreamDoesNotReadAreHeldBackAndBlockNoOtherBody() throws Exception {
        CountDownLatch done = new CountDownLatch(1);
        rig.upstream().onHead((wire, head) -> {
            if (head.target().equals("/files/stalled")) {
                done.await();
            }
            wire.send(Wire.response(200, "" + wire.readBody(head).body().length()));
        });
        ByteBuf megabyte = Unpooled.unreleasableBuffer(Unpooled.directBuffer().writeZero(1 << 20));
        AtomicInteger sent = new AtomicInteger();
        // Each fills megabytes of windows and sockets, which is slow while every buffer is traced.
        List<Call> uploads = List.of(upload("/files/stalled"), upload("/files/stalled"), upload("/files/stalled"));
        for (Call stalled : uploads) {
            for (int piece = 0; piece < 64; piece++) {
                stalled.stream
                        .writeAndFlush(new DefaultHttp2DataFrame(megabyte.duplicate()))
                        .addListener(written -> sent.incrementAndGet());
            }
        }
        AtomicInteger before = new AtomicInteger(-1);
        await().atMost(Duration.ofSeconds(60))
                .pollInterval(Duration.ofMillis(500))
                .until(() -> before.getAndSet(sent.get()) == sent.get()
                        && sent.get() > 0
                        && uploads.stream().allMatch(stalled -> stalled.window() == 0));

        Call read = upload("/files/read").data("x".repeat(2 << 20), true);
        // On a busy machine the others may only have paused, and still share the connection.
        await().atMost(Duration.ofSeconds(55)).until(() -> read.soFar().endsWith("<end>"));
        assertThat(read.outcome()).isEqualTo("200 2097152<end>");
        assertThat(sent.get()).as("megabytes in windows and sockets").isLessThan(uploads.size() * 20);
        connection.pipeline().firstContext().close().sync();
        done.countDown();
        megabyte.unwrap().release();
    }

    @Test
    void theWindowOfAnUploadThatIsBeingReadGrowsToItsBound() throws Exception {
        Call call = upload("/files/a").data("x".repeat(8 << 20), false);

        Rig.until(() -> call.window() >= UploadWindows.LARGEST / 2);

        assertThat(call.window()).isLessThanOrEqualTo(UploadWindows.LARGEST);
        assertThat(call.data("", true).outcome()).isEqualTo("200 ok<end>");
    }

    private Call upload(String path) throws Exception {
        return new Call("PUT", path, false, "content-type", "application/octet-stream");
    }

    @Test
    void aFormLargerThanMaxBodyStreamsAndIsStillChecked() throws Exception {
        String part = "--B\r\nContent-Disposition: form-data; name=";
        String file = part + "file; filename=a\r\n\r\n" + "x".repeat(11 << 20) + "\r\n";
        String form = file + part + "title\r\n\r\nscan\r\n--B--";
        String[] type = {"content-type", "multipart/form-data; boundary=B"};

        assertThat(new Call("PUT", "/files/a", false, type).data(form, true).outcome())
                .startsWith("200");
        assertThat(rig.upstream().last().body().equals(form)).isTrue();
        assertThat(new Call("PUT", "/files/a", false, type)
                        .data(file + "--B--", true)
                        .outcome())
                .startsWith("400");
        assertThat(rig.upstream().seen()).hasSize(1);
    }
}
