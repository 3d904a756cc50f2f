package io.hawkwatch.benchmark;

import io.hawkwatch.event.Days;
import io.hawkwatch.event.DeclaredGap;
import io.hawkwatch.event.Event;
import io.hawkwatch.event.Input;
import io.hawkwatch.event.Interval;
import io.hawkwatch.event.Window;
import io.hawkwatch.inference.ModelSettings;
import io.hawkwatch.model.Background;
import io.hawkwatch.model.ConstantBackground;
import io.hawkwatch.model.Hawkes;
import io.hawkwatch.model.Likelihood;
import io.hawkwatch.model.Likelihoods;
import io.hawkwatch.model.OmoriKernel;
import io.hawkwatch.model.Pairwise;
import io.hawkwatch.model.Productivity;
import io.hawkwatch.model.RateGrid;
import io.hawkwatch.monitor.Batch;
import io.hawkwatch.monitor.MonitorSettings;
import io.hawkwatch.monitor.PosteriorRecord;
import io.hawkwatch.testing.Catalogues;
import io.hawkwatch.wire.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Times the replay of a real catalogue, whole fits, and the likelihood. See bin/benchmark. */
public final class SpeedBenchmark {
  private static final String CATALOGUE = "quakes/san-jacinto-2008-2017.csv";
  private static final int WARM_RUNS = 3;
  private static final int LIKELIHOOD_EVENTS = 5000;

  /** The priors under which other packages were timed on the exponential files. */
  private static final Map<String, String> REFERENCE_PRIORS =
      Map.of("mu", "gamma(1,0.01)", "branching", "gamma(1,0.1)", "decay", "gamma(0.1,0.1)");

  private static final List<Case> FITS =
      List.of(
          new Case("etas-5k", "etas", 6800, List.of()),
          new Case("exp-10k", "exponential", 4000, List.of()),
          new Case("exp-100k", "exponential", 40_000, List.of()),
          new Case("exp-gap", "exponential", 100, List.of()),
          new Case("exp-gap", "exponential", 100, List.of(new Interval(20, 60))));

  private final String launcher;
  private final Path data;

  /** A simulated file, fitted from day 0 to {@code end}. */
  private record Case(String name, String model, int end, List<Interval> gaps) {
    String file() {
      return "simulated/" + name + ".csv";
    }

    Map<String, String> priors() {
      return model.equals("etas") ? Map.of() : REFERENCE_PRIORS;
    }
  }

  private SpeedBenchmark(String launcher, Path data) {
    this.launcher = launcher;
    this.data = data;
  }

  /** Takes the path of bin/hawkwatch and the folder of data. */
  public static void main(String[] args) throws IOException, InterruptedException {
    Path data = Path.of(args[1]).normalize();
    for (String file :
        Stream.concat(Stream.of(CATALOGUE), FITS.stream().map(Case::file)).toList()) {
      if (!Files.isReadable(data.resolve(file))) {
        System.err.println(
            "benchmark: "
                + data.resolve(file)
                + " is missing. Name the folder that holds "
                + file
                + ".");
        System.exit(2);
      }
    }
    System.setProperty("realData", data.toString());
    System.out.println(Machine.describe());
    SpeedBenchmark benchmark = new SpeedBenchmark(args[0], data);
    likelihoods();
    Markdown.heading(
        "Fits",
        "File",
        "Process",
        "Wall s",
        "CPU s",
        "Smallest ESS",
        "ESS a wall s",
        "ESS a CPU s");
    for (Case fit : FITS) {
      benchmark.fitFresh(fit);
      fitWarm(fit);
    }
    benchmark.replay();
  }

  private static void likelihoods() {
    List<Event> events = Catalogues.read(FITS.get(0).file()).subList(0, LIKELIHOOD_EVENTS);
    double[] times = events.stream().mapToDouble(event -> Days.of(event.time())).toArray();
    double end = times[times.length - 1];
    Window window =
        Window.of(
            new Interval(0, end),
            times,
            events.stream().mapToDouble(event -> event.magnitude() - 3).toArray(),
            List.of());
    double c = 0.01;
    double p = 1.2;
    double tau = end;
    Background background = new ConstantBackground(0.2);
    Productivity productivity = new Productivity(0.03, 1.2);
    RateGrid grid = new RateGrid(1e-6 * end / times.length, end);
    Supplier<Hawkes> process =
        () -> new Hawkes(background, productivity, new OmoriKernel(c, p, tau, grid), null);
    Markdown.heading(
        "The Omori likelihood of " + LIKELIHOOD_EVENTS + " events",
        "Loops",
        "Wall ms",
        "CPU ms",
        "CPU ns an event",
        "Log-likelihood");
    BiConsumer<String, Likelihood> linear =
        (name, loops) -> repeat(name, () -> loops.of(process.get(), Likelihood.GapFiller.EMPTY));
    Likelihoods.vector(window).ifPresent(vector -> linear.accept("vector", vector));
    linear.accept("scalar", Likelihoods.scalar(window));
    repeat(
        "pairwise",
        () ->
            Pairwise.logLikelihood(
                window,
                background,
                productivity,
                delay -> Math.exp(-delay / tau - p * Math.log(delay + c)),
                span -> Pairwise.omoriIntegral(c, p, tau, span)));
  }

  /** Doubles the number of calls until they take two CPU seconds; the shorter rounds warm up. */
  private static void repeat(String name, DoubleSupplier likelihood) {
    for (int calls = 1; ; calls *= 2) {
      int round = calls;
      Timed<Double> timed =
          Timed.of(() -> DoubleStream.generate(likelihood).limit(round).sum() / round);
      if (timed.cpu() >= 2) {
        Markdown.row(
            name,
            1e3 * timed.wall() / calls,
            1e3 * timed.cpu() / calls,
            1e9 * timed.cpu() / calls / LIKELIHOOD_EVENTS,
            String.format(Locale.ROOT, "%.5f", timed.result()));
        return;
      }
    }
  }

  private void fitFresh(Case fit) throws IOException, InterruptedException {
    List<String> command =
        command("fit", fit.file(), "--model=" + fit.model(), "--from=0", "--to=" + fit.end());
    fit.priors().forEach((name, prior) -> command.add("--prior=" + name + "=" + prior));
    fit.gaps().forEach(gap -> command.add("--missing=" + gap.from() + ".." + gap.to()));
    Timed<String> timed = Timed.command(command);
    PosteriorRecord posterior =
        Json.read(timed.result().getBytes(StandardCharsets.UTF_8), PosteriorRecord.class);
    report(fit, "fresh, whole command", new Timed<>(posterior, timed.wall(), timed.cpu()));
    report(fit, "fresh, the fit alone", new Timed<>(posterior, posterior.seconds(), Double.NaN));
  }

  /** The median of a few seeds, after one run to warm up. */
  private static void fitWarm(Case fit) {
    List<Input> inputs = new ArrayList<>(Catalogues.read(fit.file()));
    fit.gaps()
        .forEach(
            gap ->
                inputs.add(new DeclaredGap(Days.toInstant(gap.from()), Days.toInstant(gap.to()))));
    List<Timed<PosteriorRecord>> runs = new ArrayList<>();
    for (int seed = 0; seed <= WARM_RUNS; seed++) {
      ModelSettings model =
          ModelSettings.DEFAULTS.withModel(fit.model()).withPriors(fit.priors()).withSeed(seed);
      Batch batch =
          new Batch(
              fit.name(),
              inputs,
              MonitorSettings.DEFAULTS.withModel(model),
              System::nanoTime,
              share -> {});
      runs.add(Timed.of(() -> batch.fit(Instant.EPOCH, Days.toInstant(fit.end())).posterior()));
    }
    runs.remove(0);
    runs.sort(Comparator.comparingDouble(run -> smallestEss(run.result()) / run.cpu()));
    report(fit, "warm", runs.get(WARM_RUNS / 2));
  }

  private static void report(Case fit, String process, Timed<PosteriorRecord> timed) {
    double ess = smallestEss(timed.result());
    Markdown.row(
        fit.name() + (fit.gaps().isEmpty() ? "" : " with its gap"),
        process + (timed.result().converged() ? "" : "; not converged"),
        timed.wall(),
        timed.cpu(),
        ess,
        ess / timed.wall(),
        ess / timed.cpu());
  }

  private static double smallestEss(PosteriorRecord posterior) {
    return posterior.parameters().values().stream()
        .mapToDouble(PosteriorRecord.Parameter::ess)
        .min()
        .orElseThrow();
  }

  private void replay() throws IOException, InterruptedException {
    Markdown.heading("Replay in a 1 GB heap", "File", "Wall s", "CPU s");
    Path out = Files.createTempDirectory("hawkwatch-benchmark");
    try {
      Timed<String> timed = Timed.command(command("replay", CATALOGUE, "--out=" + out));
      Markdown.row(Path.of(CATALOGUE).getFileName(), timed.wall(), timed.cpu());
    } finally {
      try (Stream<Path> files = Files.walk(out)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }

  private List<String> command(String name, String file, String... flags) {
    List<String> command =
        new ArrayList<>(List.of(launcher, name, data.resolve(file).toString(), "--json"));
    command.addAll(List.of(flags));
    return command;
  }
}
