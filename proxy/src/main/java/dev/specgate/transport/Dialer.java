package dev.specgate.transport;

import dev.specgate.config.Settings;
import dev.specgate.gateway.net.Upstream;
import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelOption;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.Future;
import io.netty.util.concurrent.FutureListener;
import io.netty.util.concurrent.Promise;
import java.net.InetAddress;
import java.util.List;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;

/** Opens upstream connections on one event loop. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write or close shows as the channel's end.
final class Dialer {
    private final LoopResources loop;

    Dialer(LoopResources loop) {
        this.loop = loop;
    }

    /** Tries each address in turn: {@code localhost} has two, and many services listen on only one. */
    Future<UpstreamConnection> dial(Upstream upstream, Settings settings) {
        Promise<UpstreamConnection> promise = loop.thread().newPromise();
        loop.pool(upstream).addresses().resolve().addListener((FutureListener<List<InetAddress>>) resolved -> {
            if (resolved.isSuccess()) {
                connect(upstream, resolved.getNow(), settings, promise);
            } else {
                promise.tryFailure(resolved.cause());
            }
        });
        return promise;
    }

    private void connect(
            Upstream upstream, List<InetAddress> addresses, Settings settings, Promise<UpstreamConnection> promise) {
        UpstreamConnection connection =
                new UpstreamConnection(loop, loop.pool(upstream), addresses.get(0), settings.limits());
        long share = Math.max(1, settings.timeouts().connect().toMillis() / Math.min(2, addresses.size()));
        new Bootstrap()
                .group(loop.thread())
                .channelFactory(loop.server().transport().sockets())
                .disableResolver()
                .option(ChannelOption.ALLOCATOR, PooledByteBufAllocator.DEFAULT)
                .option(ChannelOption.RECVBUF_ALLOCATOR, loop.server().readSizes())
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, (int) Math.min(share, Integer.MAX_VALUE))
                // A failed write must leave the socket open, since an early response may wait in it.
                .option(ChannelOption.AUTO_CLOSE, false)
                .handler(connection)
                .connect(addresses.get(0), upstream.port())
                .addListener((ChannelFutureListener) connected -> {
                    if (connected.isSuccess()) {
                        secure(upstream, connected.channel(), connection, settings, promise);
                    } else if (addresses.size() > 1) {
                        connect(upstream, addresses.subList(1, addresses.size()), settings, promise);
                    } else {
                        promise.tryFailure(connected.cause());
                    }
                });
    }

    private void secure(
            Upstream upstream,
            Channel channel,
            UpstreamConnection connection,
            Settings settings,
            Promise<UpstreamConnection> promise) {
        if (upstream.tls() == null) {
            promise.trySuccess(connection);
            return;
        }
        String name = upstream.host().replaceFirst("\\.$", "");
        SslHandler tls = upstream.tls()
                .newHandler(
                        channel.alloc(), name, upstream.port(), loop.server().handshakes());
        indicateName(tls.engine(), name);
        tls.setHandshakeTimeoutMillis(settings.timeouts().connect().toMillis());
        channel.pipeline().addFirst(tls);
        tls.handshakeFuture().addListener(handshake -> {
            if (handshake.isSuccess()) {
                promise.trySuccess(connection);
            } else {
                channel.close();
                promise.tryFailure(handshake.cause());
            }
        });
    }

    /** Left to itself, the JDK sends no SNI for a name without a dot. */
    private static void indicateName(SSLEngine engine, String name) {
        if (NetUtil.isValidIpV4Address(name) || NetUtil.isValidIpV6Address(name)) {
            return;
        }
        SSLParameters parameters = engine.getSSLParameters();
        try {
            parameters.setServerNames(List.of(new SNIHostName(name)));
        } catch (IllegalArgumentException notAHostName) {
            // The check of the certificate will say what is wrong with it.
            return;
        }
        engine.setSSLParameters(parameters);
    }
}
