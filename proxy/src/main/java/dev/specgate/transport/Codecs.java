package dev.specgate.transport;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.specgate.config.Limits;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpRequestDecoder;
import io.netty.handler.codec.http.HttpRequestEncoder;
import io.netty.handler.codec.http.HttpResponseDecoder;
import io.netty.handler.codec.http.HttpResponseEncoder;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.ByteProcessor;
import java.util.List;

/** Netty's HTTP/1.1 codecs, with what a proxy needs of them. */
final class Codecs {
    private Codecs() {}

    private static HttpDecoderConfig config(Limits limits) {
        return new HttpDecoderConfig()
                .setMaxInitialLineLength(limits.maxUrl())
                .setMaxHeaderSize(limits.maxHeaders())
                .setMaxChunkSize(ReadSizes.LARGEST)
                .setStrictLineParsing(true)
                .setUseRfc9112TransferEncoding(true);
    }

    /** Also tells when a request's head has begun to arrive, which starts its deadline. */
    static final class RequestDecoder extends HttpRequestDecoder {
        private boolean inBody;
        private boolean inHead;

        RequestDecoder(Limits limits) {
            super(config(limits));
        }

        boolean isInHead() {
            return inHead;
        }

        @Override
        protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) throws Exception {
            // Blank lines between requests are allowed, and begin nothing.
            inHead = inHead || (!inBody && in.forEachByte(ByteProcessor.FIND_NON_CRLF) >= 0);
            int before = out.size();
            super.decode(context, in, out);
            if (out.size() > before) {
                inHead = false;
                inBody = !(out.get(out.size() - 1) instanceof LastHttpContent);
            }
        }
    }

    /** Is told when the response answers HEAD, and tells when bytes follow a response's end. */
    static final class ResponseDecoder extends HttpResponseDecoder {
        private boolean toHead;
        private boolean begun;

        ResponseDecoder(Limits limits) {
            super(config(limits));
        }

        void expectAnswerTo(HttpMethod method) {
            toHead = method.equals(HttpMethod.HEAD);
        }

        /** Whether any byte has come since {@link #reuse()}. */
        boolean hasBegun() {
            return begun;
        }

        void reuse() {
            begun = false;
        }

        @Override
        public void channelRead(ChannelHandlerContext context, Object bytes) throws Exception {
            begun = true;
            super.channelRead(context, bytes);
        }

        boolean hasUnreadBytes() {
            return actualReadableBytes() > 0;
        }

        @Override
        protected boolean isContentAlwaysEmpty(HttpMessage message) {
            return toHead || super.isContentAlwaysEmpty(message);
        }
    }

    /** Writes the target byte for byte, where Netty's own would encode it as UTF-8 a second time. */
    static final class RequestEncoder extends HttpRequestEncoder {
        private static final byte[] VERSION = " HTTP/1.1\r\n".getBytes(US_ASCII);

        @Override
        protected void encodeInitialLine(ByteBuf out, HttpRequest request) {
            ByteBufUtil.copy(request.method().asciiName(), out);
            out.writeByte(' ').writeCharSequence(request.uri(), ISO_8859_1);
            out.writeBytes(VERSION);
        }

        @Override
        public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) throws Exception {
            if (!WholeMessages.write(context, message, promise)) {
                super.write(context, message, promise);
            }
        }
    }

    static final class ResponseEncoder extends HttpResponseEncoder {
        @Override
        public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) throws Exception {
            if (!WholeMessages.write(context, message, promise)) {
                super.write(context, message, promise);
            }
        }
    }
}
