package dev.specgate.transport;

import static org.assertj.core.api.Assertions.assertThat;

import dev.specgate.testing.Rig;
import dev.specgate.testing.Specs;
import dev.specgate.testing.Wire;
import java.io.IOException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class LimitsTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private static void assertRefused(Wire.Message response, int status, String setting) throws IOException {
        assertThat(response.status()).isEqualTo(status);
        assertThat(response.json().path("detail").asText()).contains(setting);
    }

    @Test
    void aLongUrlOrLargeHeadersNameTheirLimit() throws Exception {
        rig.serveWith(Specs.SHOP, "", "limits: {maxUrl: 1KB, maxHeaders: 2KB}");
        assertRefused(rig.get("/items?" + "a".repeat(1100)), 414, "1024 bytes (limits.maxUrl)");
        assertRefused(rig.get("/items", "X-Big: " + "a".repeat(2100)), 431, "2048 bytes in all (limits.maxHeaders)");
    }

    @Test
    void aHeldBodyIsBoundedWhetherOrNotItsLengthIsDeclared() throws Exception {
        rig.serveWith(Specs.SHOP, "", "limits: {maxBody: 1KB}");
        assertThat(rig.post("/items", Specs.item(1024 - Specs.item(0, true).length(), true))
                        .status())
                .isEqualTo(200);
        assertRefused(rig.post("/items", Specs.item(1024, true)), 413, "maxBody");
        Wire client = rig.connect().send(Wire.request("POST /items", null, Rig.JSON, "Transfer-Encoding: chunked"));
        assertRefused(client.send(Wire.chunk(" ".repeat(600)).repeat(2)).read(), 413, "maxBody");
        assertThat(rig.upstream().seen()).hasSize(1);
    }

    @Test
    void aStreamedBodyIsBoundedOnlyByItsOperationsOwnLimit() throws Exception {
        rig.serveWith(Specs.SHOP, "operations: {upload: {maxBody: 4KB}}", "limits: {maxBody: 1KB}");
        assertThat(rig.send("PUT /files/a", "x".repeat(4096), "Content-Type: application/octet-stream")
                        .status())
                .isEqualTo(200);
        assertRefused(
                rig.send("PUT /files/a", "x".repeat(4097), "Content-Type: application/octet-stream"), 413, "4096");
        assertThat(rig.send("GET /files/a", "x".repeat(5000)).status()).isEqualTo(200);
    }

    @Test
    void headersHaveADeadlineThatATrickleCannotMove() throws Exception {
        rig.serveWith(Specs.SHOP, "", "timeouts: {headers: 500ms}");
        Wire client = rig.connect().send("GET /items HTTP/1.1\r\n");
        Rig.until(() -> client.send("X-More: 1\r\n").socket().getInputStream().available() > 0);
        assertRefused(client.read(), 408, "0.5 s (timeouts.headers)");
    }

    @Test
    void silentConnectionsAreClosedWithoutAnAnswer() throws Exception {
        rig.serveWith(Specs.SHOP, "", "timeouts: {headers: 300ms, idle: 300ms}");
        assertThat(rig.connect().readToEnd()).isEmpty();
        assertThat(rig.connect().send(Wire.request("GET /items", null)).readToEnd())
                .endsWith("\r\n\r\nok");
    }

    @Test
    void aBodyThatStopsOrCrawlsGets408() throws Exception {
        rig.serveWith(Specs.SHOP, "", "timeouts: {headers: 300ms, idle: 600ms}\nlimits: {minBodyRate: 10KB}");
        Wire crawling = rig.connect().send(Wire.request("POST /items", null, Rig.JSON, "Content-Length: 9000"));
        Rig.until(() -> crawling.send(" ").socket().getInputStream().available() > 0);
        assertRefused(crawling.read(), 408, "limits.minBodyRate");
        Wire stopped = rig.connect()
                .send(Wire.request(
                        "PUT /files/a", null, "Content-Type: application/octet-stream", "Content-Length: 9"));
        assertRefused(stopped.read(), 408, "timeouts.idle");
    }

    @Test
    void aConnectionPastTheLimitIsToldSoUntilAnotherCloses() throws Exception {
        rig.serveWith(Specs.SHOP, "", "limits: {maxConnections: 1}");
        Wire first = rig.connect();
        first.send(Wire.request("GET /items", null)).read();
        assertRefused(rig.get("/items"), 503, "limits.maxConnections");
        first.close();
        Rig.until(() -> rig.get("/items").status() == 200);
    }

    @Test
    void bodiesShareOneBudgetThatComesBackWhenTheirSendersLeave() throws Exception {
        rig.serveWith(
                Specs.SHOP, "", "limits: {maxBody: 1MB, bufferBudget: 1MB}\ntimeouts: {memory: 300ms, headers: 60s}");
        String body = Specs.item(700_000, true);
        Wire holder = rig.connect()
                .send(Wire.request("POST /items", null, Rig.JSON, "Content-Length: 700001") + " ".repeat(700_000));
        Rig.until(() -> rig.metric("specgate_buffered_bytes") >= 700_000);

        Wire.Message crowdedOut = rig.post("/items", body);
        assertRefused(crowdedOut, 503, "limits.bufferBudget");
        assertThat(crowdedOut.header("Retry-After")).isEqualTo("1");
        assertThat(rig.post("/items", "{}").status()).isEqualTo(200);
        holder.reset();
        Rig.until(() -> rig.post("/items", body).status() == 200);
    }

    @Test
    void aBodyWhoseCheckOutgrowsTheWholeBudgetIsNotToldToTryAgain() throws Exception {
        rig.serveWith(Specs.SHOP, "", "limits: {bufferBudget: 1MB}");

        String names =
                IntStream.range(0, 60_000).mapToObj(i -> "\"" + i + "\":0,").collect(Collectors.joining());

        Wire.Message response = rig.post("/items", "{" + names + "}");

        assertRefused(response, 503, "Send a smaller one");
        assertThat(response.headerLines()).noneMatch(line -> line.startsWith("Retry-After"));
    }

    @Test
    void aPromiseOfALargeBodyHoldsNoMoreMemoryThanHasArrived() throws Exception {
        rig.serve(Specs.SHOP);
        rig.connect().send(Wire.request("POST /items", null, Rig.JSON, "Content-Length: 9000000") + "{");
        Rig.until(() -> rig.metric("specgate_buffered_bytes") > 0);
        assertThat(rig.metric("specgate_buffered_bytes")).isEqualTo(1024);
    }
}
