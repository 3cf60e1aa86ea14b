package io.rebalancer.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rebalancer.book.investor.AccountView;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.catalog.ModelCatalog;
import io.rebalancer.model.catalog.ModelPortfolio;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Models, and the subscriptions and problems that name them. */
class ModelJsonTest {
  private static final String CORE =
      """
      {'modelId':'core','weights':{'A':0.6,'B':0.4},'terms':{'objective':{'riskAversion':2},'fees':[{'perOrder':5}],\
      'limits':{'maxWeight':0.7,'minCash':0.01,'exclude':['C']},'policy':{'orders':'APPROVE'}}}""";
  private static final ModelCatalog MODELS = ModelCatalog.EMPTY.with(ModelJson.read(bytes(CORE)));

  private static byte[] bytes(String singleQuoted) {
    return singleQuoted.replace('\'', '"').getBytes(UTF_8);
  }

  private static SubscriptionDocument follower(String fields) {
    return SubscriptionDocument.read(
        bytes("{'marketId':'m','modelId':'core'," + fields + "}"), "ann");
  }

  private static Problem problem(String models) {
    return ProblemJson.read(
        bytes(
            """
        {'market':{'marketId':'m','assets':[{'symbol':'A'},{'symbol':'B'},{'symbol':'C'}]},'prices':{'A':1,'B':1,'C':1},
         'subscription':{'investorId':'ann','marketId':'m','modelId':'mix','cash':100},'models':[%s]}"""
                .formatted(models)));
  }

  @Test
  void shouldWriteAModelAsItWasGiven() {
    assertThat(ModelJson.write(ModelJson.read(bytes(CORE)))).isEqualTo(bytes(CORE));
  }

  @Test
  void shouldLetOwnFieldsWinOneAtATimeEvenAtTheirDefaults() {
    Subscription resolved =
        follower(
                "'cash':5,'fees':[],'policy':{'publish':'ALWAYS'},'limits':{'maxWeight':1,'exclude':[]}")
            .resolve(MODELS);

    assertThat(resolved)
        .isEqualTo(
            SubscriptionJson.read(
                bytes(
                    """
        {'investorId':'ann','marketId':'m','cash':5,'benchmark':{'A':0.6,'B':0.4},'objective':{'riskAversion':2},
         'policy':{'publish':'ALWAYS'},'limits':{'maxWeight':1,'minCash':0.01}}""")));
  }

  @Test
  void shouldWriteAFollowerWithItsOwnFieldsOnly() {
    SubscriptionDocument sent = follower("'cash':5,'reserve':1,'limits':{'minCash':0.10}");
    AccountView view = new AccountView(sent.resolve(MODELS), 1, null, sent.ownTerms(), null);

    byte[] written = SubscriptionDocument.of(view).write();

    assertThat(written)
        .isEqualTo(
            bytes(
                "{'investorId':'ann','marketId':'m','modelId':'core','limits':{'minCash':0.10},'cash':5,'holdings':[],'reserve':1}"));
    assertThat(SubscriptionDocument.read(written)).isEqualTo(sent);
  }

  @Test
  void shouldAcceptOwnFieldsThatOnlyTheModelCompletes() {
    assertThat(
            follower("'taxes':[{'perOrder':1}],'solver':{'absoluteGap':0.001}")
                .resolve(MODELS)
                .taxes())
        .hasSize(1);
    assertThatThrownBy(() -> follower("'solver':{'relativeGap':0.001}").resolve(MODELS))
        .hasMessageContainingAll("solver.relativeGap", "model core");
    assertThatThrownBy(() -> follower("'limits':{'maxWeight':5}"))
        .hasMessageStartingWith("subscription.limits.maxWeight");
  }

  @Test
  void shouldNeverDropAModelIdInSilence() {
    assertThatThrownBy(
            () ->
                SubscriptionJson.read(
                    bytes("{'investorId':'a','marketId':'m','modelId':'core','targetReturn':0}")))
        .hasMessageStartingWith("subscription.modelId");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      'weights':{'A':60}                         | model.weights.A is 60
      'weights':{'A':0.6},'models':{'other':0.6} | model.models and weights sum to 1.2
      'models':{'core':1}                        | model.models.core is the model itself
      'terms':{}                                 | model is empty
      'terms':{'cash':1}                         | model.terms.cash belongs to a single account
      'terms':{'marketId':'m'}                   | model.terms.marketId belongs to a single account
      'terms':{'benchmark':{'A':1}}              | model.terms.benchmark is not one of
      'terms':{'limit':{}}                       | model.terms.limit is not a known field
      'terms':{'limits':{'maxWeight':5}}         | model.terms.limits.maxWeight is 5
      'terms':{'feeCap':2}                       | model.terms.feeCap is 2
      """)
  void shouldRefuseBadModelByField(String fields, String error) {
    assertThatThrownBy(() -> ModelJson.read(bytes("{" + fields + "}"), "core"))
        .hasMessageStartingWith(error);
  }

  @Test
  void shouldResolveAProblemsModelsInAnyOrder() {
    String mix =
        "{'modelId':'mix','weights':{'B':0.1},'models':{'core':0.7},'terms':{'objective':{'riskAversion':3}}}";

    Subscription terms = problem(mix + "," + CORE).subscription();

    assertThat(terms.benchmark()).isEqualTo(Map.of("A", 0.42, "B", 0.38));
    assertThat(terms.fees()).isEmpty();
    assertThatThrownBy(() -> problem(mix))
        .hasMessageContainingAll("subscription.modelId", "core, a part of mix, is missing");
    assertThatThrownBy(() -> problem(mix + "," + mix)).hasMessageStartingWith("models[1].modelId");
    assertThatThrownBy(() -> problem(mix + ",{'modelId':'core','models':{'mix':1}}"))
        .hasMessageContaining("cycle");
  }

  @Test
  void shouldExpandASharedPartOnceAndLimitTheDepth() {
    ModelCatalog models = MODELS;
    for (int level = 1; level <= 30; level++) {
      Map<String, Double> parts =
          level == 1 ? Map.of("core", 1.0) : Map.of("x" + (level - 1), 0.5, "y" + (level - 1), 0.5);
      models =
          models
              .with(new ModelPortfolio("x" + level, Map.of(), parts, "{}", null))
              .with(new ModelPortfolio("y" + level, Map.of(), parts, "{}", null));
    }
    ModelCatalog deep = models;

    assertThat(deep.weightsOf("x20")).isEqualTo(Map.of("A", 0.6, "B", 0.4));
    assertThatThrownBy(() -> deep.weightsOf("x21")).hasMessageContaining("more than 20 deep");
  }
}
