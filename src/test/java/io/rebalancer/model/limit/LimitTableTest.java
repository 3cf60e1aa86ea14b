package io.rebalancer.model.limit;

import static io.rebalancer.model.FullSamples.LIMITS;
import static io.rebalancer.solver.SmallProblems.acmeAndBolt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.rebalancer.json.SubscriptionJson;
import io.rebalancer.model.FullSamples;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Limits;
import io.rebalancer.model.YearToDate;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Every place that lists the limits must list exactly the components of {@link Limits}. */
class LimitTableTest {
  private static final List<String> COMPONENTS = components(Limits.class);

  @Test
  void shouldHaveABuilderMethodForEachLimit() {
    List<String> methods =
        Arrays.stream(Limits.Builder.class.getMethods())
            .filter(method -> method.getReturnType() == Limits.Builder.class)
            .map(Method::getName)
            .toList();

    assertListsEveryLimit(methods, "a method in Limits.Builder");
  }

  @Test
  void shouldHaveATableRowForEachLimit() {
    List<String> rows = new ArrayList<>();
    NumericLimit.ALL.forEach(limit -> rows.add(limit.field()));
    BandLimit.ALL.forEach(limit -> rows.add(limit.field()));
    SymbolListLimit.ALL.forEach(limit -> rows.add(limit.field()));

    SideLimit.ALL.forEach(limit -> rows.add(limit.field()));
    rows.add(YearlyLimit.PARENT_FIELD);

    assertListsEveryLimit(rows, "a row in NumericLimit, BandLimit, SymbolListLimit or SideLimit");
  }

  @Test
  void shouldHaveARowASchemaPropertyAndATotalForEachYearlyBudget()
      throws ReflectiveOperationException, IOException {
    List<String> rows = YearlyLimit.ALL.stream().map(YearlyLimit::field).toList();

    assertThat(rows)
        .isEqualTo(components(Limits.PerYear.class))
        .isEqualTo(components(YearToDate.class));
    assertThat(fieldNames(limitSchemas().at("/perYear/properties"))).isEqualTo(rows);
    for (YearlyLimit limit : YearlyLimit.ALL) {
      Limits.PerYear alone = limit.with(Limits.PerYear.NONE, 7.0);
      for (RecordComponent component : Limits.PerYear.class.getRecordComponents()) {
        assertThat(component.getAccessor().invoke(alone))
            .isEqualTo(component.getName().equals(limit.field()) ? 7.0 : null);
      }
      assertThat(limit.get(alone)).isEqualTo(7);
      assertThat(limit.used(FullSamples.SUBSCRIPTION))
          .isEqualTo(
              YearToDate.class
                  .getMethod(limit.field())
                  .invoke(FullSamples.SUBSCRIPTION.yearToDate()));
    }
  }

  @Test
  void shouldGetAndSetOnlyItsOwnComponentInEachRow() throws ReflectiveOperationException {
    for (NumericLimit limit : NumericLimit.ALL) {
      assertCopiesOnly(limit.field(), to -> limit.set(to, limit.get(LIMITS).doubleValue()));
    }
    for (BandLimit limit : BandLimit.ALL) {
      assertCopiesOnly(limit.field(), to -> limit.set(to, limit.get(LIMITS)));
    }
    for (SymbolListLimit limit : SymbolListLimit.ALL) {
      assertCopiesOnly(limit.field(), to -> limit.set(to, limit.get(LIMITS)));
    }
    for (SideLimit limit : SideLimit.ALL) {
      assertCopiesOnly(limit.field(), to -> limit.set(to, limit.get(LIMITS)));
    }
  }

  @Test
  void shouldWriteAJsonFieldForEachLimit() throws IOException {
    JsonNode json = new ObjectMapper().readTree(SubscriptionJson.write(FullSamples.SUBSCRIPTION));

    assertListsEveryLimit(
        fieldNames(json.get("limits")), "a value in FullSamples, and a row that LimitsJson writes");
  }

  /** The order is part of the stored bytes. New limits may go anywhere among these. */
  @Test
  void shouldKeepTheOrderOfTheJsonFields() throws IOException {
    JsonNode json = new ObjectMapper().readTree(SubscriptionJson.write(FullSamples.SUBSCRIPTION));

    assertThat(fieldNames(json.get("limits")))
        .containsSubsequence(
            "maxWeight",
            "minWeight",
            "maxPositions",
            "maxCash",
            "maxTurnover",
            "minTradeValue",
            "groups",
            "exclude",
            "locked");
  }

  @Test
  void shouldHaveASchemaPropertyWithATitleForEachLimit() throws IOException {
    JsonNode schema = limitSchemas();

    assertListsEveryLimit(fieldNames(schema), "a property in api/schemas/subscription.yaml");
    assertThat(COMPONENTS.stream().filter(name -> !schema.get(name).has("title")))
        .as("Give these a title in subscription.yaml: it is their label in the dashboard")
        .isEmpty();
  }

  @Test
  void shouldGiveEachNumberTheSameUnitInTheSchemaAsInTheTable() throws IOException {
    JsonNode schema = limitSchemas();
    for (NumericLimit limit : NumericLimit.ALL) {
      List<String> definitions =
          switch (limit.unit()) {
            case FRACTION -> List.of("fraction", "ratio");
            case MONEY -> List.of("money");
            case POSITIONS -> List.of("count");
          };

      assertThat(schema.path(limit.field()).path("$ref").asText().replaceFirst(".*/", ""))
          .as("The $ref of %s in subscription.yaml, which gives the dashboard its unit", limit)
          .isIn(definitions);
    }
  }

  @Test
  void shouldDocumentEachLimit() throws IOException {
    String page = Files.readString(Path.of("docs", "limits.md"));
    int start = page.indexOf("## Limits");
    List<String> rows =
        Pattern.compile("(?m)^\\| `(\\w+)` \\|")
            .matcher(page.substring(start, page.indexOf("\n#", start)))
            .results()
            .map(row -> row.group(1))
            .toList();

    assertListsEveryLimit(rows, "a row under Limits in docs/limits.md");
  }

  @Test
  void shouldRefuseANegativeNumberOrARepeatedSymbolInEachLimit() {
    String check = "the constructor of Limits";
    NumericLimit.ALL.forEach(limit -> assertRefused(limit.field(), "-1", check));
    SymbolListLimit.ALL.forEach(limit -> assertRefused(limit.field(), "['ACME', 'ACME']", check));
    BandLimit.ALL.forEach(limit -> assertRefused(limit.field(), "{'ACME': {'min': -1}}", check));
    YearlyLimit.ALL.forEach(
        limit -> assertRefused(YearlyLimit.PARENT_FIELD, "{'" + limit.field() + "': -1}", check));
  }

  @Test
  void shouldRefuseANameThatTheMarketLacksInEachLimit() {
    String check = "Subscription.requireFits";
    BandLimit.ALL.forEach(limit -> assertRefused(limit.field(), "{'COG': {}}", check));
    SymbolListLimit.ALL.forEach(limit -> assertRefused(limit.field(), "['COG']", check));
  }

  private static List<String> components(Class<? extends Record> type) {
    return Arrays.stream(type.getRecordComponents()).map(RecordComponent::getName).toList();
  }

  private static void assertListsEveryLimit(List<String> names, String entry) {
    assertThat(names)
        .as("Each component of Limits needs %s", entry)
        .containsExactlyInAnyOrderElementsOf(COMPONENTS);
  }

  private static void assertCopiesOnly(String field, Consumer<Limits.Builder> copy)
      throws ReflectiveOperationException {
    Limits.Builder builder = Limits.builder();
    copy.accept(builder);
    Limits copied = builder.build();
    for (RecordComponent component : Limits.class.getRecordComponents()) {
      Method accessor = component.getAccessor();
      assertThat(accessor.invoke(copied))
          .as("%s, after the table's row %s copied its own value", component.getName(), field)
          .isEqualTo(accessor.invoke(component.getName().equals(field) ? LIMITS : Limits.NONE));
    }
  }

  private static void assertRefused(String field, String value, String check) {
    String terms = "'cash': 1000, 'targetReturn': 0, 'limits': {'%s': %s}".formatted(field, value);

    assertThat(catchThrowable(() -> acmeAndBolt(terms)))
        .as("Refuse %s for %s in %s", value, field, check)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageStartingWith("subscription.limits." + field);
  }

  private static JsonNode limitSchemas() throws IOException {
    return new YAMLMapper()
        .readTree(Files.readString(Path.of("src/main/resources/api/schemas/subscription.yaml")))
        .at("/properties/limits/properties");
  }

  private static List<String> fieldNames(JsonNode object) {
    return object.properties().stream().map(Map.Entry::getKey).toList();
  }
}
