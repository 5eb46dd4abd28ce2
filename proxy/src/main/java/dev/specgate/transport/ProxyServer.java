package dev.specgate.transport;

import static java.util.Objects.requireNonNull;

import dev.specgate.config.Sockets;
import dev.specgate.document.LoadException;
import dev.specgate.gateway.Threads;
import dev.specgate.gateway.net.Peer;
import dev.specgate.gateway.net.Upstream;
import dev.specgate.gateway.reload.LiveGateway;
import dev.specgate.gateway.snapshot.Gateway;
import dev.specgate.telemetry.Metrics;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import io.netty.resolver.dns.DnsServerAddressStreamProvider;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.EventExecutor;
import io.netty.util.internal.PlatformDependent;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** The listener for clients, and the event loops that serve it. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write or close shows as the channel's end.
public final class ProxyServer implements AutoCloseable {
    /** While draining, how long idle connections stay open for a request that is already on the wire. */
    static final Duration GRACE = Duration.ofSeconds(1);

    /** How many connections past the limit are told why they are refused. Any more are just closed. */
    private static final int TOLD_OF_LIMIT = 256;

    private final LiveGateway gateway;
    private final SocketTransport transport;
    private final EventLoopGroup group;
    private final ExecutorService handshakes;
    private final Map<EventExecutor, LoopResources> loops = new HashMap<>();
    private final Map<String, KeepAliveHistory> histories = new ConcurrentHashMap<>();
    private final UploadWindows.Memory windowMemory = new UploadWindows.Memory(PlatformDependent.maxDirectMemory() / 4);
    private final ReadSizes readSizes;
    private final AtomicInteger clients = new AtomicInteger();
    private final AtomicInteger upstreams = new AtomicInteger();
    private final CountDownLatch drained = new CountDownLatch(1);
    private final Channel listener;
    private volatile boolean draining;

    /** Starts to listen, or throws a {@link LoadException} that says why it cannot. */
    public ProxyServer(LiveGateway gateway, Metrics metrics) {
        DnsServerAddressStreamProvider nameservers = Nameservers.configured();
        int cores = Runtime.getRuntime().availableProcessors();
        SocketTransport.Started started =
                SocketTransport.of(gateway.current().settings().sockets()).startOrFallBack("io", cores);
        this.gateway = gateway;
        this.readSizes = new ReadSizes(gateway.budget());
        this.transport = started.transport();
        this.group = started.loops();
        this.handshakes = Executors.newFixedThreadPool(cores, Threads.named("tls"));
        for (EventExecutor each : group) {
            EventLoop thread = (EventLoop) each;
            loops.put(thread, new LoopResources(thread, this, new Nameservers(thread, transport, nameservers)));
        }
        ServerBootstrap bootstrap = new ServerBootstrap()
                .group(group)
                .childOption(ChannelOption.ALLOCATOR, PooledByteBufAllocator.DEFAULT)
                .childOption(ChannelOption.RECVBUF_ALLOCATOR, readSizes)
                .childHandler(new Accepted());
        try {
            this.listener =
                    transport.bind(bootstrap, gateway.current().settings().listen(), "--listen");
        } catch (LoadException e) {
            group.shutdownGracefully(0, 0, TimeUnit.SECONDS);
            throw e;
        }
        metrics.gauge("specgate.connections", "Open connections", clients::get, "side", "client");
        metrics.gauge("specgate.connections", "Open connections", upstreams::get, "side", "upstream");
    }

    public InetSocketAddress address() {
        return (InetSocketAddress) listener.localAddress();
    }

    /** The kind in use, which may be a fallback. */
    public Sockets sockets() {
        return transport.kind();
    }

    public boolean isDraining() {
        return draining;
    }

    /**
     * Takes no more connections, and waits until what is in flight has been answered.
     *
     * @return how many connections were still open when {@code timeouts.drain} ran out
     */
    public int drain() throws InterruptedException {
        long limit = gateway.current().settings().timeouts().drain().toNanos();
        long grace = Math.min(GRACE.toNanos(), limit / 2);
        // First, so that a client which is told to close cannot reconnect into a queue that nobody will read.
        listener.close().await();
        for (EventExecutor thread : group) {
            thread.submit(() -> {}).await();
        }
        draining = true;
        if (clients.get() > 0 && !drained.await(grace, TimeUnit.NANOSECONDS)) {
            loops.values().forEach(loop -> loop.thread().execute(loop::retireAll));
            return drained.await(limit - grace, TimeUnit.NANOSECONDS) ? 0 : clients.get();
        }
        return 0;
    }

    @Override
    public void close() {
        group.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(2, TimeUnit.SECONDS);
        handshakes.shutdown();
    }

    LiveGateway gateway() {
        return gateway;
    }

    SocketTransport transport() {
        return transport;
    }

    /** Runs the public-key arithmetic of TLS handshakes off the event loops. */
    Executor handshakes() {
        return handshakes;
    }

    KeepAliveHistory history(Upstream upstream) {
        return histories.computeIfAbsent(upstream.key(), unused -> new KeepAliveHistory());
    }

    ReadSizes readSizes() {
        return readSizes;
    }

    UploadWindows.Memory windowMemory() {
        return windowMemory;
    }

    void countUpstream(Channel channel) {
        upstreams.incrementAndGet();
        channel.closeFuture().addListener(closed -> upstreams.decrementAndGet());
    }

    private final class Accepted extends ChannelInitializer<SocketChannel> {
        @Override
        protected void initChannel(SocketChannel channel) {
            int open = clients.incrementAndGet();
            channel.closeFuture().addListener(closed -> {
                if (clients.decrementAndGet() == 0 && draining) {
                    drained.countDown();
                }
            });
            Gateway current = gateway.current();
            int excess = open - current.settings().limits().maxConnections();
            InetSocketAddress address = channel.remoteAddress();
            if (excess > TOLD_OF_LIMIT || address == null) {
                channel.close();
                return;
            }
            SslContext tls = current.tls();
            if (tls != null) {
                SslHandler handler = tls.newHandler(channel.alloc(), handshakes);
                handler.setHandshakeTimeoutMillis(
                        current.settings().timeouts().headers().toMillis());
                channel.pipeline().addLast(handler);
            }
            boolean certified = tls != null
                    && channel.pipeline().get(SslHandler.class).engine().getNeedClientAuth();
            Peer peer = new Peer(address, NetUtil.toAddressString(address.getAddress()), tls != null, certified);
            channel.pipeline()
                    .addLast(new ProtocolChooser(
                            requireNonNull(loops.get(channel.eventLoop())), channel, new ClientInfo(peer, excess > 0)));
        }
    }
}
