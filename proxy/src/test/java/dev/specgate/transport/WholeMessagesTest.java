package dev.specgate.transport;

import static io.netty.handler.codec.http.HttpVersion.HTTP_1_1;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandler;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpMessage;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequestEncoder;
import io.netty.handler.codec.http.HttpResponseEncoder;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.util.AsciiString;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class WholeMessagesTest {
    private static final int[] STATUSES = {100, 101, 200, 201, 204, 205, 304, 404, 599};
    private static final int[] SIZES = {0, 1, 900, WholeMessages.LARGEST_BODY, WholeMessages.LARGEST_BODY + 1};

    @Test
    void aRequestIsWrittenAsNettyWritesIt() {
        assertSameBytes(
                new Codecs.RequestEncoder(),
                new HttpRequestEncoder(),
                random -> new DefaultFullHttpRequest(
                        HTTP_1_1, HttpMethod.POST, "/" + "p".repeat(random.nextInt(3000)), body(random)));
    }

    @Test
    void aResponseIsWrittenAsNettyWritesIt() {
        assertSameBytes(
                new Codecs.ResponseEncoder(),
                new HttpResponseEncoder(),
                random -> new DefaultFullHttpResponse(
                        HTTP_1_1,
                        new HttpResponseStatus(
                                STATUSES[random.nextInt(STATUSES.length)], "k".repeat(random.nextInt(3))),
                        body(random)));
    }

    @Test
    void aTargetThatIsNotAsciiKeepsItsBytes() {
        var request = new DefaultFullHttpRequest(HTTP_1_1, HttpMethod.GET, "/caf\u00c3\u00a9");

        assertThat(written(new EmbeddedChannel(new Codecs.RequestEncoder()), request))
                .isEqualTo("GET /caf\u00c3\u00a9 HTTP/1.1\r\n\r\n");
    }

    private static void assertSameBytes(
            ChannelHandler ours, ChannelHandler nettys, Function<Random, FullHttpMessage> messages) {
        EmbeddedChannel actual = new EmbeddedChannel(ours);
        EmbeddedChannel expected = new EmbeddedChannel(nettys);
        Random random = new Random(14);
        for (int i = 0; i < 500; i++) {
            FullHttpMessage message = withHeaders(messages.apply(random), random);
            FullHttpMessage copy = message.copy();

            assertThat(written(actual, message)).isEqualTo(written(expected, copy));
            assertThat(message.refCnt()).isZero();
        }
    }

    private static ByteBuf body(Random random) {
        byte[] bytes = new byte[3 + SIZES[random.nextInt(SIZES.length)]];
        random.nextBytes(bytes);
        return Unpooled.wrappedBuffer(bytes).skipBytes(3);
    }

    private static FullHttpMessage withHeaders(FullHttpMessage message, Random random) {
        for (int left = random.nextInt(6); left > 0; left--) {
            String value = "v\u00e9".repeat(random.nextInt(3) * random.nextInt(900));
            message.headers()
                    .add(
                            random.nextBoolean() ? "X-Note" : new AsciiString("--x-other").subSequence(2),
                            random.nextBoolean() ? value : new AsciiString("-" + value).subSequence(1));
        }
        if (random.nextInt(5) == 0) {
            message.headers().set("Transfer-Encoding", "chunked");
        } else {
            message.headers().setInt("Content-Length", message.content().readableBytes());
        }
        return message;
    }

    private static String written(EmbeddedChannel channel, FullHttpMessage message) {
        channel.writeOutbound(message);
        StringBuilder text = new StringBuilder();
        for (ByteBuf piece = channel.readOutbound(); piece != null; piece = channel.readOutbound()) {
            text.append(piece.toString(ISO_8859_1));
            piece.release();
        }
        return text.toString();
    }
}
