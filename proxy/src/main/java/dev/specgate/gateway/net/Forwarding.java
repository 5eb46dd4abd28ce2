package dev.specgate.gateway.net;

import dev.specgate.http.HeaderSpellings;
import dev.specgate.http.MethodOverrides;
import dev.specgate.verdict.Direction;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.ipfilter.IpSubnetFilterRule;
import io.netty.util.AsciiString;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;

/** The headers that a proxy takes away and adds. */
public final class Forwarding {
    public static final AsciiString REQUEST_ID = AsciiString.cached("X-Request-Id");

    private static final AsciiString FOR = AsciiString.cached("X-Forwarded-For");
    private static final AsciiString PROTO = AsciiString.cached("X-Forwarded-Proto");
    private static final AsciiString HOST = AsciiString.cached("X-Forwarded-Host");
    private static final int LONGEST_REQUEST_ID = 200;

    private static final List<AsciiString> HOP_BY_HOP = names(
            "connection",
            "keep-alive",
            "proxy-connection",
            "proxy-authorization",
            "proxy-authenticate",
            "te",
            "transfer-encoding",
            "upgrade");

    private static final List<AsciiString> RELIED_ON = names(
            "host",
            "authorization",
            "cookie",
            "content-type",
            "content-length",
            "content-encoding",
            "accept-encoding",
            "x-request-id");

    private Forwarding() {}

    /** Removes what concerns this connection alone. {@code Connection} cannot name away a message's length or host. */
    public static void removeHopByHop(HttpHeaders headers) {
        if (namesOtherHeaders(headers)) {
            for (String line : headers.getAll(HttpHeaderNames.CONNECTION)) {
                for (String token : line.split(",", -1)) {
                    String name = token.trim();
                    if (!HttpHeaderNames.CONTENT_LENGTH.contentEqualsIgnoreCase(name)
                            && !HttpHeaderNames.HOST.contentEqualsIgnoreCase(name)) {
                        headers.remove(name);
                    }
                }
            }
        }
        for (AsciiString name : HOP_BY_HOP) {
            headers.remove(name);
        }
    }

    private static boolean namesOtherHeaders(HttpHeaders headers) {
        for (var each = headers.valueCharSequenceIterator(HttpHeaderNames.CONNECTION); each.hasNext(); ) {
            if (!HttpHeaderValues.KEEP_ALIVE.contentEqualsIgnoreCase(each.next())) {
                return true;
            }
        }
        return false;
    }

    /** Whether a header of this name never crosses the proxy as it was sent. */
    public static boolean replaces(Direction direction, String name) {
        return HOP_BY_HOP.stream().anyMatch(own -> own.contentEqualsIgnoreCase(name))
                || (direction == Direction.REQUEST
                        && Stream.of(FOR, PROTO, HOST).anyMatch(own -> own.contentEqualsIgnoreCase(name)));
    }

    /** The headers that specgate reads or sets on any path, beside those that say where a request came from. */
    public static Stream<String> reliedOn() {
        return Stream.concat(RELIED_ON.stream(), HOP_BY_HOP.stream()).map(AsciiString::toString);
    }

    /** Removes what the client says of where the request came from, unless it is a trusted proxy. */
    public static void distrust(HttpHeaders headers, Peer peer, List<IpSubnetFilterRule> trustedProxies) {
        for (IpSubnetFilterRule proxy : trustedProxies) {
            if (proxy.matches(peer.address())) {
                // It replaces its own client's X-Forwarded-For, but passes on an X_Forwarded_For.
                HeaderSpellings.removeIf(headers, name -> tellsOrigin(name) && !HeaderSpellings.hasDashesOnly(name));
                return;
            }
        }
        HeaderSpellings.removeIf(headers, Forwarding::tellsOrigin);
    }

    private static boolean tellsOrigin(CharSequence name) {
        return HeaderSpellings.startsWith(name, "X-Forwarded-")
                || HeaderSpellings.same(name, "X-Forwarded")
                || HeaderSpellings.same(name, "Forwarded");
    }

    /** The client's id if it is fit for a log, or else a new UUID. */
    public static String requestId(HttpHeaders headers) {
        String given = headers.get(REQUEST_ID);
        if (given != null && !given.isEmpty() && given.length() <= LONGEST_REQUEST_ID) {
            return given;
        }
        ThreadLocalRandom random = ThreadLocalRandom.current();
        return new UUID((random.nextLong() & ~0xf000L) | 0x4000L, (random.nextLong() >>> 2) | Long.MIN_VALUE)
                .toString();
    }

    public static void addOurs(HttpHeaders headers, Peer peer, Upstream upstream, String requestId) {
        String host = headers.get(HttpHeaderNames.HOST);
        headers.set(
                FOR, headers.contains(FOR) ? String.join(", ", headers.getAll(FOR)) + ", " + peer.text() : peer.text());
        if (!headers.contains(PROTO)) {
            headers.add(PROTO, peer.secure() ? "https" : "http");
        }
        if (host != null && !headers.contains(HOST)) {
            headers.add(HOST, host);
        }
        if (host == null || !upstream.preserveHost()) {
            headers.set("Host", upstream.authority());
        }
        if (!headers.contains(REQUEST_ID)) {
            headers.add(REQUEST_ID, requestId);
        }
    }

    /** Removes the trailers that no sender is believed in, should the upstream take them for headers. */
    public static void screenTrailers(HttpHeaders trailers) {
        removeHopByHop(trailers);
        HeaderSpellings.removeIf(trailers, Forwarding::tellsOrigin);
        MethodOverrides.namesIn(trailers).forEach(trailers::remove);
    }

    private static List<AsciiString> names(String... names) {
        return Stream.of(names).map(AsciiString::cached).toList();
    }
}
