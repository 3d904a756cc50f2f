package io.hawkwatch.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ApiTest {
  private static final Instant START = Instant.parse("2025-01-01T00:00:00Z");
  private static final Duration DAY = Duration.ofDays(1);
  private static final Model MODEL = Model.named("exponential").withBackground("constant");

  @Test
  void theDocumentedExampleCompilesAndRecoversWhatItSimulated(@TempDir Path folder)
      throws Exception {
    String source = Files.readString(Path.of("docs/java-api.md")).split("```(java)?\n", -1)[1];
    Path file = Files.writeString(folder.resolve("Example.java"), source);
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-cp", "target/classes", file.toString()))
        .isZero();

    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    PrintStream usual = System.out;
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
      System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
      loader
          .loadClass("Example")
          .getMethod("main", String[].class)
          .invoke(null, (Object) new String[0]);
    } finally {
      System.setOut(usual);
    }

    // About 1,460 events leave the branching ratio an error of 0.03, and a week has 7 * 2 / (1 -
    // 0.5).
    assertThat(number(printed, "branching")).isCloseTo(0.5, within(0.1));
    assertThat(number(printed, "next week")).isCloseTo(28, within(7.0));
  }

  @Test
  void priorsLevelsAndWeightsReachTheFit() {
    Instant end = START.plus(DAY.multipliedBy(20));
    History history = History.of(MODEL.simulate(Map.of(), START, end));
    assertThat(MODEL.withPrior("decay", "fixed(7)").fit(history).parameters().get("decay").mean())
        .isEqualTo(7);
    assertThat(MODEL.withLevel(0.5).fit(history).parameters().get("mu").upper())
        .isLessThan(MODEL.fit(history).parameters().get("mu").upper());
    assertThat(Model.named("decreasing").withWeights("geometric").fit(history).parameters())
        .containsKey("ratio");
  }

  @Test
  void forecastsComeByCategoryAndByMagnitude() {
    Instant end = START.plus(DAY.multipliedBy(20));
    Function<Model, Forecast> forecast =
        model -> model.forecast(History.of(model.simulate(Map.of(), START, end)), end, DAY);
    Forecast calls = forecast.apply(Model.named("multivariate"));
    assertThat(calls.countByCategory(DAY)).containsOnlyKeys("1", "2");
    assertThat(calls.countByCategory(DAY).values().stream().mapToDouble(Estimate::mean).sum())
        .isCloseTo(calls.count(DAY).mean(), within(1e-9));
    Map<Double, Double> chances = forecast.apply(Model.named("etas")).chanceByMagnitude(DAY);
    assertThat(chances.get(5.0)).isPositive().isLessThan(chances.get(4.0));
  }

  @Test
  void theApiIsSixTypesWhoseSignaturesNameNoOtherClassOfOursOrOfALibrary() throws Exception {
    List<Class<?>> types = new ArrayList<>();
    for (String file : Path.of("target/classes/io/hawkwatch/api").toFile().list()) {
      Class<?> type = Class.forName("io.hawkwatch.api." + file.replace(".class", ""));
      if (Modifier.isPublic(type.getModifiers())) {
        types.add(type);
      }
    }
    assertThat(types)
        .containsExactlyInAnyOrder(
            Model.class, Event.class, History.class, Fit.class, Forecast.class, Estimate.class);

    List<String> named =
        types.stream()
            .flatMap(ApiTest::signatures)
            .flatMap(
                signature ->
                    Pattern.compile("([a-z]\\w*\\.)+[A-Z]\\w*").matcher(signature).results())
            .map(match -> match.group())
            .distinct()
            .toList();
    assertThat(named)
        .contains("java.time.Instant")
        .allMatch(
            name ->
                name.startsWith("java.")
                    || types.stream().anyMatch(type -> type.getName().equals(name)));
  }

  @Test
  void aSimulationFollowsItsSeedAndNamesEarlierEventsAsParents() {
    List<Event> events = simulate(MODEL);

    assertThat(events).isEqualTo(simulate(MODEL)).isNotEqualTo(simulate(MODEL.withSeed(2)));
    List<Event> children = events.stream().filter(event -> event.parent().isPresent()).toList();
    assertThat((double) children.size() / events.size()).isCloseTo(0.5, within(0.12));
    assertThat(children)
        .allMatch(
            child ->
                !events
                    .get(Integer.parseInt(child.parent().orElseThrow()) - 1)
                    .time()
                    .isAfter(child.time()));
  }

  @Test
  void aGapIsImputedAndTheDrawsAreThoseOfTheEstimates() {
    Instant from = day(40);
    Instant to = day(60);
    List<Event> seen =
        simulate(MODEL).stream()
            .filter(event -> event.time().isBefore(from) || event.time().isAfter(to))
            .toList();

    Fit fit = MODEL.fit(History.of(seen).withGap(from, to));

    assertThat(fit.missing())
        .singleElement()
        .satisfies(count -> assertThat(count.mean()).isCloseTo(20 * 4, within(25.0)));
    assertThat(Arrays.stream(fit.draws("decay")).average().orElseThrow())
        .isCloseTo(fit.parameters().get("decay").mean(), withinPercentage(1));
    assertThatThrownBy(() -> fit.draws("alpha"))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("mu, branching");
  }

  @Test
  void theTimeAfterAHistoryEndsIsUnknownAndNotSilent() {
    Forecast forecast = MODEL.forecast(History.of(simulate(MODEL)).to(day(150)), day(1500), DAY);

    assertThat(forecast.count(DAY).mean()).isCloseTo(4, within(1.2));
    assertThatThrownBy(() -> forecast.count(Duration.ofHours(1)))
        .hasMessageContaining("was not forecast");
  }

  @Test
  void aFitOfAFewEventsWarns() {
    assertThat(MODEL.fit(History.of(simulate(MODEL).subList(0, 5))).warning()).isPresent();
  }

  @Test
  void badInputIsAnIllegalArgumentThatNamesTheCause() {
    Map.<String, Runnable>of(
            "no model \"hawks\"", () -> Model.named("hawks"),
            "magnitude 99", () -> Event.at(START).withMagnitude(99),
            "nu", () -> MODEL.simulate(Map.of("nu", 1.0), START, day(1)),
            "no events", () -> MODEL.fit(History.of(List.of())),
            "is not before", () -> History.of(List.of()).from(day(2)).to(day(1)),
            "no area", () -> MODEL.withRegion(0, 1, 1, 0),
            "longer than zero", () -> MODEL.forecast(History.of(List.of()), START, Duration.ZERO))
        .forEach(
            (cause, call) ->
                assertThatThrownBy(call::run)
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContaining(cause));
  }

  private static List<Event> simulate(Model model) {
    return model.simulate(Map.of("mu", 2.0, "branching", 0.5, "decay", 10.0), START, day(150));
  }

  private static Instant day(int days) {
    return START.plus(Duration.ofDays(days));
  }

  private static double number(ByteArrayOutputStream printed, String name) {
    Matcher found =
        Pattern.compile(name + ": (\\S+)").matcher(printed.toString(StandardCharsets.UTF_8));
    assertThat(found.find()).as(name).isTrue();
    return Double.parseDouble(found.group(1).replace(',', '.'));
  }

  private static Stream<String> signatures(Class<?> type) {
    return Stream.of(
            Stream.of(type.getMethods()).map(Executable::toGenericString),
            Stream.of(type.getConstructors()).map(Executable::toGenericString),
            Stream.of(type.getFields()).map(Field::toGenericString),
            Stream.of(type.getGenericInterfaces()).map(Object::toString),
            Stream.of(type.getGenericSuperclass().toString()))
        .flatMap(texts -> texts);
  }
}
