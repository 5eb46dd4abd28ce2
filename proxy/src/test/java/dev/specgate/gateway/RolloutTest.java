package dev.specgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.specgate.document.LoadException;
import dev.specgate.testing.Rig;
import dev.specgate.testing.Specs;
import dev.specgate.testing.Wire;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RolloutTest {
    @RegisterExtension
    final Rig rig = new Rig();

    @Test
    void aResponseThatIsRefusedByItsHeadAloneIsAnsweredAtOnce() throws Exception {
        rig.serve(Specs.SHOP, "responses", "enforce");
        rig.upstream().answer(Wire.response(418, "teapot"));
        assertThat(rig.get("/items").status()).isEqualTo(502);
        assertThat(rig.connect()
                        .send(Wire.request("HEAD /items", null))
                        .readHead()
                        .status())
                .isEqualTo(502);
    }

    private void awaitViolation(String direction, String keyword) {
        Rig.until(() -> rig.metric("specgate_violations_total", direction, "keyword=\"" + keyword + "\"") >= 1);
    }

    @Test
    void reportForwardsWhateverEnforceWouldRefuseAndCountsIt() throws Exception {
        rig.serveWith(Specs.SHOP, "requests: report", "limits: {maxBody: 1MB}");
        for (String body :
                List.of(Specs.item(1, false), Specs.item(500_000, false), Specs.item(2 << 20, true), "{broken")) {
            assertThat(rig.post("/items", body).body()).isEqualTo("ok");
            assertThat(rig.upstream().last().body().equals(body)).isTrue();
        }
        assertThat(rig.get("/nowhere").body()).isEqualTo("ok");
        assertThat(rig.get("/files/../x").body()).isEqualTo("ok");
        assertThat(rig.send("DELETE /items", null).body()).isEqualTo("ok");
        Rig.until(() -> rig.metric("specgate_violations_total", "minimum") == 2);
        List.of("maxBody", "path", "method").forEach(keyword -> awaitViolation("request", keyword));
    }

    @Test
    void reportHoldsNothingBackInEitherDirection() throws Exception {
        rig.serve(Specs.SHOP, "requests", "report", "responses", "report");
        rig.upstream()
                .onHead((wire, head) ->
                        wire.send(Wire.response(200, null, Rig.JSON, "Transfer-Encoding: chunked") + Wire.chunk("[")));
        Wire client = rig.connect().send(Wire.request("GET /items", null));
        client.readHead();
        assertThat(client.readChunk()).isEqualTo("[");

        rig.upstream().onHead((wire, head) -> wire.send(Wire.response(200, wire.readBytes(1))));
        assertThat(rig.connect()
                        .send(Wire.request("POST /items", null, Rig.JSON, "Content-Length: 9") + "{")
                        .read()
                        .body())
                .isEqualTo("{");
    }

    @Test
    void reportForwardsABodyThatTheBudgetHasNoRoomToCheck() throws Exception {
        rig.serveWith(Specs.SHOP, "requests: report", "limits: {maxBody: 1MB, bufferBudget: 1MB}");
        rig.connect().send(Wire.request("POST /items", null, Rig.JSON, "Content-Length: 700001") + " ".repeat(700_000));
        Rig.until(() -> rig.metric("specgate_buffered_bytes") >= 700_000);
        assertThat(rig.post("/items", Specs.item(700_000, true)).body()).isEqualTo("ok");
        Rig.until(() -> rig.log().stream().anyMatch(line -> line.contains("200: unchecked")));
    }

    @Test
    void offChecksAndCountsNothing() throws Exception {
        rig.serve(Specs.SHOP, "requests", "off");
        assertThat(rig.post("/items?limit=x", "{broken").body()).isEqualTo("ok");
        assertThat(rig.get("/nowhere").body()).isEqualTo("ok");
        Rig.until(() -> rig.metric("specgate_requests_total") == 2);
        assertThat(rig.metric("specgate_violations_total")).isZero();
    }

    @Test
    void anOperationMayHaveAModeOfItsOwnByEitherName() throws Exception {
        rig.serveWith(
                Specs.SHOP,
                "requests: report, operations: {add: {requests: enforce}, 'GET /files/{name}': {requests: enforce, strict: true}}",
                "");
        assertThat(rig.get("/items?limit=x").status()).isEqualTo(200);
        assertThat(rig.post("/items?limit=x", "{}").status()).isEqualTo(400);
        assertThat(rig.get("/files/a?debug").status()).isEqualTo(400);
    }

    @Test
    void anOperationNameThatMatchesNothingStopsTheLoad() {
        assertThatThrownBy(() -> rig.serveWith(Specs.SHOP, "operations: {ad: {requests: off}}", ""))
                .isInstanceOf(LoadException.class)
                .hasMessageMatching(".*specgate.yaml:3:\\d+: error: .*has no operation 'ad'.*");
    }

    @Test
    void anIgnoredViolationHidesNoOther() throws Exception {
        rig.serveWith(Specs.SHOP, "ignore: [{in: query, name: limit}, {pointer: /meta/**}]", "errors: {max: 1}");
        assertThat(rig.post("/items?limit=x", "{\"meta\":{\"a\":1}}").status()).isEqualTo(200);
        assertThat(rig.post("/items?limit=x", "{\"meta\":{\"a\":1},\"count\":-1}")
                        .json()
                        .at("/errors/0/pointer")
                        .asText())
                .isEqualTo("/count");
        assertThat(rig.post("/items", "{\"meta\":{\"a\":\"\",\"a\":\"\"},\"count\":-1}")
                        .status())
                .isEqualTo(400);
    }

    @Test
    void passthroughOpensOnlyUndescribedPaths() throws Exception {
        rig.serveWith(Specs.SHOP, "passthrough: [/health, /assets/**, /items]", "");
        assertThat(rig.get("/health").status()).isEqualTo(200);
        assertThat(rig.get("/assets/a/b.css").status()).isEqualTo(200);
        assertThat(rig.get("/healthy").status()).isEqualTo(404);
        assertThat(rig.get("/assets/../items").status()).isEqualTo(400);
        assertThat(rig.get("/items?limit=x").status()).isEqualTo(400);
        assertThat(rig.send("DELETE /items", null).status()).isEqualTo(405);
    }

    @Test
    void whatAResponseGotWrongGoesToTheLogAndNeverToTheClient() throws Exception {
        rig.serve(Specs.SHOP, "responses", "enforce");
        rig.upstream().answer(Wire.response(200, "[{\"count\":-1}]", Rig.JSON, "Set-Cookie: a=1"));
        Wire.Message response = rig.get("/items", "Accept-Encoding: br, gzip, zstd");
        assertThat(response.status()).isEqualTo(502);
        assertThat(response.toString()).doesNotContain("count", "Set-Cookie");
        assertThat(rig.upstream().last().header("Accept-Encoding"))
                .contains("gzip")
                .doesNotContain("br", "zstd");
        Rig.until(
                () -> rig.log().stream().anyMatch(line -> line.contains("response body /0/count must be at least 0")));
    }

    @ParameterizedTest
    @CsvSource({"418,502", "304,304", "500,500", "503,503"})
    void anUndescribedStatusIsAViolationThoughA304Or5xxIsPassedOn(int given, int passed) throws Exception {
        rig.serve(Specs.SHOP, "responses", "enforce");
        rig.upstream().answer(Wire.response(given, ""));
        assertThat(rig.get("/items").status()).isEqualTo(passed);
        Rig.until(() -> rig.metric("specgate_violations_total", "response") == 1);
    }

    @Test
    void apisAreToldApartByHostAndBasePath() throws Exception {
        rig.file("api.yaml", Specs.SHOP);
        rig.serveConfig("""
                apis:
                  - {name: one, spec: api.yaml, upstream: '${UPSTREAM}', basePath: /one}
                  - {name: lax, spec: api.yaml, upstream: '${UPSTREAM}', basePath: /one/lax, requests: report}
                  - {name: hosted, spec: api.yaml, upstream: '${UPSTREAM}', hosts: [shop.test, '*.shop.test']}
                """);
        assertThat(rig.get("/one/items?limit=x").status()).isEqualTo(400);
        assertThat(rig.get("/one/lax/items?limit=x").status()).isEqualTo(200);
        assertThat(rig.get("/one/lax/nowhere").status()).isEqualTo(200);
        assertThat(rig.get("/one/nowhere").status()).isEqualTo(404);
        assertThat(rig.get("/one/lax/../items").status()).isEqualTo(400);
        assertThat(rig.get("/items").status()).isEqualTo(404);
        assertThat(rig.get("/items", "Host: SHOP.test.:8080").status()).isEqualTo(200);
        assertThat(rig.get("/items", "Host: eu.shop.test").status()).isEqualTo(200);
    }

    @Test
    void twoApisThatServeTheSameRouteStopTheLoad() throws Exception {
        rig.file("api.yaml", Specs.SHOP);
        assertThatThrownBy(
                        () -> rig.serveConfig(
                                "apis: [{name: a, spec: api.yaml, upstream: '${UPSTREAM}'}, {name: b, spec: api.yaml, upstream: '${UPSTREAM}'}]"))
                .hasMessageContaining("the APIs 'a' and 'b' both serve GET /items");
    }

    @Test
    void operationsThatShareATemplateAreToldApartByMarkersAndParameters() throws Exception {
        rig.serveWith("""
                openapi: 3.0.3
                info: {title: Alike, version: '1'}
                paths:
                  /{id}: {get: {operationId: byId, parameters: [{name: id, in: path, required: true, schema: {type: integer}}], responses: {}}}
                  /{slug}: {get: {operationId: bySlug, parameters: [{name: slug, in: path, required: true, schema: {type: string}}], responses: {}}}
                  /{key}#acl: {get: {operationId: acl, parameters: [{name: key, in: path, required: true, schema: {type: string}}], responses: {}}}
                """, "", "");
        for (String target : List.of("/7", "/seven", "/7?acl")) {
            assertThat(rig.get(target).status()).isEqualTo(200);
        }
        for (String operation : List.of("byId", "bySlug", "acl")) {
            Rig.until(() -> rig.metric("specgate_requests_total", "\"" + operation + "\"") == 1);
        }
    }
}
