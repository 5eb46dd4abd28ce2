package dev.specgate.transport;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http.FullHttpMessage;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.util.AsciiString;
import io.netty.util.concurrent.FastThreadLocal;
import java.util.Arrays;
import java.util.concurrent.Executor;

/**
 * Writes a small HTTP/1.1 message that is whole as one buffer of the right size. Netty's encoders take twice as long,
 * since they write each piece of a head to direct memory by itself.
 */
@SuppressWarnings("FutureReturnValueIgnored") // The caller holds the promise.
final class WholeMessages {
    /** Up to this size, copying a body behind its head costs less than a second buffer does. */
    static final int LARGEST_BODY = 4096;

    private static final AsciiString VERSION = AsciiString.cached("HTTP/1.1");
    private static final FastThreadLocal<WholeMessages> OF_THREAD = new FastThreadLocal<>() {
        @Override
        protected WholeMessages initialValue() {
            return new WholeMessages();
        }
    };

    private byte[] head = new byte[1024];
    private int size;

    private WholeMessages() {}

    /** Takes the message over, or returns false if it is of another kind. */
    static boolean write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
        if (!(message instanceof FullHttpMessage whole)
                || whole.content().readableBytes() > LARGEST_BODY
                || whole.headers().contains(HttpHeaderNames.TRANSFER_ENCODING)
                || (whole instanceof HttpResponse response
                        && !hasBody(response.status().code()))) {
            return false;
        }
        ByteBuf bytes;
        try {
            bytes = OF_THREAD.get().encode(context, whole);
        } finally {
            whole.release();
        }
        context.write(bytes, promise);
        return true;
    }

    /**
     * Puts off sending a small message until the loop has read all its sockets that are ready. The kernel's code for
     * sending and ours for checking then each run many times in a row, and stay in the processor's caches. A large
     * message gains more by going while its own bytes are still there.
     */
    static void afterReads(Executor loop, Runnable sending) {
        loop.execute(sending);
    }

    private static boolean hasBody(int status) {
        return status >= 200 && status != 204 && status != 205 && status != 304;
    }

    private ByteBuf encode(ChannelHandlerContext context, FullHttpMessage message) {
        size = 0;
        if (message instanceof HttpRequest request) {
            add(request.method().asciiName())
                    .add(' ')
                    .add(request.uri())
                    .add(' ')
                    .add(VERSION);
        } else if (message instanceof HttpResponse response) {
            add(VERSION)
                    .add(' ')
                    .add(response.status().codeAsText())
                    .add(' ')
                    .add(response.status().reasonPhrase());
        }
        add('\r').add('\n');
        for (var each = message.headers().iteratorCharSequence(); each.hasNext(); ) {
            var header = each.next();
            add(header.getKey())
                    .add(':')
                    .add(' ')
                    .add(header.getValue())
                    .add('\r')
                    .add('\n');
        }
        add('\r').add('\n');
        ByteBuf body = message.content();
        return context.alloc()
                .ioBuffer(size + body.readableBytes())
                .writeBytes(head, 0, size)
                .writeBytes(body, body.readerIndex(), body.readableBytes());
    }

    /** Each character stands for one byte. It also makes room for the punctuation that follows. */
    private WholeMessages add(CharSequence text) {
        int length = text.length();
        if (size + length + Long.BYTES > head.length) {
            head = Arrays.copyOf(head, 2 * (size + length + Long.BYTES));
        }
        if (text instanceof AsciiString ascii) {
            System.arraycopy(ascii.array(), ascii.arrayOffset(), head, size, length);
        } else {
            String string = text.toString();
            for (int i = 0; i < length; i++) {
                head[size + i] = AsciiString.c2b(string.charAt(i));
            }
        }
        size += length;
        return this;
    }

    private WholeMessages add(char punctuation) {
        head[size++] = (byte) punctuation;
        return this;
    }
}
