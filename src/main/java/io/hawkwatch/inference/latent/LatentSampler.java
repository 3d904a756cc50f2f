package io.hawkwatch.inference.latent;

import io.hawkwatch.inference.Diagnostics;
import io.hawkwatch.inference.HourlyCounts;
import io.hawkwatch.inference.ImputedEvents;
import io.hawkwatch.inference.InferenceProblem;
import io.hawkwatch.inference.ModelContext;
import io.hawkwatch.inference.Observations;
import io.hawkwatch.inference.Posterior;
import io.hawkwatch.inference.SamplerOutput;
import io.hawkwatch.inference.SamplingBudget;
import io.hawkwatch.inference.latent.parts.TriggeringPart;
import io.hawkwatch.inference.latent.state.ExplainedTime;
import io.hawkwatch.inference.latent.state.ParameterLayout;
import io.hawkwatch.inference.latent.state.ParameterMoves;
import io.hawkwatch.model.RandomDraws;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * Fits a model with {@link LatentChain}s, which run until the main parameters have mixed or the
 * budget is spent.
 */
public final class LatentSampler {
  /**
   * Parameters that only shape a mixture. They mix slowly, and matter only through the curves that
   * they give.
   */
  private static final Set<String> AUXILIARY =
      Set.of("theta", "concentration", "scale", "ratio", "precision");

  /** Above this R-hat the chains may still be drifting, so early draws count as warm-up. */
  private static final double DRIFTING_RHAT = 1.25;

  /**
   * Chains that disagree run on until their sweeps, times the events and the cost of a sweep, reach
   * this, for each effective draw that is wanted.
   */
  private static final double MOST_WORK_PER_DRAW = 360_000;

  /** A sweep costs as much as this many more events would. */
  private static final double SWEEP_OVERHEAD = 500;

  private static final double LEAST_GROWTH = 0.25;
  private static final double LEAST_RHAT_WANTED = 1.02;
  private static final int FIRST_LENGTH = 200;
  private static final int COUNTS_PER_DRAW = 8;
  private static final MathContext SAVED_DIGITS = new MathContext(6);

  /**
   * The sweeps of all chains, for each effective draw that is wanted, after which chains that agree
   * may stop. From a warm start it is half as many.
   */
  private static final int SWEEPS_PER_DRAW = 24;

  /** A sweep of Rasmussen's moves changes few parents, so that sampler has this many times more. */
  private static final int CLUSTER_SWEEPS = 4;

  /** A sweep that visits more pairs of events than this counts as several. */
  private static final double CHEAP_PAIRS = 2500;

  private final Observations data;
  private final TriggeringPart.Factory factory;
  private final boolean quadratic;
  private final SamplingBudget budget;
  private final ExplainedTime domain;
  private final ThinnedChain[] thinnedChains;

  /**
   * Prepares the chains.
   *
   * @param quadratic whether the likelihood with the parents summed out visits every pair of events
   */
  public LatentSampler(
      Observations data, TriggeringPart.Factory factory, boolean quadratic, SamplingBudget budget) {
    this.factory = factory;
    this.quadratic = quadratic;
    this.data = data;
    this.budget = budget;
    InferenceProblem problem = data.problem();
    domain =
        new ExplainedTime(
            problem.context().span(), problem.window().gaps(), problem.context().spacing());
    thinnedChains = new ThinnedChain[budget.ess() > SamplingBudget.REFIT.ess() ? 4 : 2];
  }

  /**
   * Fits the observations.
   *
   * @param previous a posterior of the same model and stream to start from
   * @throws BadInputException if a prior does not suit the model
   */
  public SamplerOutput sample(
      @Nullable Posterior previous, UniformRandomProvider random, DoubleConsumer progress) {
    run(continues(previous) ? previous : null, random.nextLong(), progress);
    return collect(random);
  }

  /** Whether convergence is judged on a parameter. */
  public static boolean isMain(String name) {
    return !AUXILIARY.contains(name) && !name.contains(".");
  }

  /**
   * Whether to go on from an earlier posterior. Each value must mean the same in this context. A
   * growing window also starts from cold each time it doubles, since what a few events said of a
   * mixture's scale would take too long to forget.
   */
  private boolean continues(@Nullable Posterior previous) {
    ModelContext context = data.problem().context();
    if (previous == null || doublings(previous.context()) != doublings(context)) {
      return false;
    }
    ParameterLayout before = model(previous.context()).layout;
    ParameterLayout now = model(context).layout;
    return before.size() == now.size() && before.published().equals(now.published());
  }

  private LatentModel model(ModelContext context) {
    return new LatentModel(context, factory, Map.of(), HourlyCounts.NONE);
  }

  private static int doublings(ModelContext context) {
    return Math.getExponent(context.span().length() / context.spacing());
  }

  private void run(@Nullable Posterior previous, long seed, DoubleConsumer progress) {
    double events = Math.max(1, data.events().size());
    // A sweep costs several likelihoods and mixes less, so a thorough fit settles for fewer draws.
    int wanted = Math.min(budget.ess(), SamplingBudget.REFIT.ess() + budget.ess() / 3);
    ModelContext context = data.problem().context();
    String sampler = context.sampler();
    int maxSweeps =
        wanted
            * SWEEPS_PER_DRAW
            * (sampler.equals("cluster") ? CLUSTER_SWEEPS : 1)
            / thinnedChains.length;
    if (quadratic && sampler.equals("intensity")) {
      maxSweeps =
          Math.max(
              2 * FIRST_LENGTH, (int) (maxSweeps / Math.max(1, events * events / CHEAP_PAIRS)));
    }
    int warmUp =
        Math.min(wanted / 3 + 30, maxSweeps / 4)
            * (previous == null && thinnedChains.length > 2 ? 2 : 1);
    // A short fit has no time to reconcile chains that found different modes, so it searches once.
    double[][] starts =
        previous != null
            ? previous.draws()
            : thinnedChains.length == 2 ? new double[][] {pilotRun(warmUp, seed)} : null;
    budget
        .runner()
        .run(
            thinnedChains.length,
            chain -> {
              double[] start =
                  starts == null
                      ? null
                      : starts[(chain + 1) * (starts.length - 1) / thinnedChains.length];
              thinnedChains[chain] =
                  new ThinnedChain(
                      new LatentChain(
                          data,
                          factory,
                          domain,
                          start,
                          ParameterMoves.HASTINGS,
                          RandomDraws.generator(seed, chain)));
              thinnedChains[chain].chain.warmUp(warmUp, start == null);
            });
    double work =
        (events + SWEEP_OVERHEAD) * thinnedChains[0].chain.sweepCost() * thinnedChains.length;
    // The limit of the sampler that visits every pair of events is already one on its work.
    int affordable =
        quadratic && sampler.equals("intensity")
            ? maxSweeps
            : (int) (wanted * MOST_WORK_PER_DRAW / work);
    int usual = Math.min(affordable, previous == null ? maxSweeps : maxSweeps / 2);
    extend(wanted, usual, Math.max(maxSweeps, affordable), progress);
  }

  /**
   * Extends the chains until they have the wanted ESS.
   *
   * @param usual the sweeps after which chains that agree may stop short of it
   * @param most the sweeps after which all stop
   */
  private void extend(int wanted, int usual, int most, DoubleConsumer progress) {
    int done = 0;
    int kept = 0;
    for (int more = FIRST_LENGTH; more > 0; ) {
      int sweeps = more;
      budget.runner().run(thinnedChains.length, chain -> thinnedChains[chain].extend(sweeps));
      done += more;
      kept += more;
      Diagnostics worst = worst();
      boolean agree =
          worst.usable() && worst.rhat() < Math.max(budget.rhat(), SamplingBudget.REFIT.rhat());
      int limit = agree ? usual : most;
      progress.accept(Math.min(1, Math.max(worst.ess() / wanted, (double) done / limit)));
      if (worst.ess() >= wanted && worst.rhat() < Math.max(budget.rhat(), LEAST_RHAT_WANTED)) {
        return;
      }
      double growth =
          done < usual
              ? Math.max(LEAST_GROWTH, Math.min(1, 1.1 * wanted / worst.ess() - 1))
              : LEAST_GROWTH;
      more = Math.min(limit - done, (int) (kept * growth));
      if (worst.rhat() > DRIFTING_RHAT && more > 0 && 3 * done <= most) {
        budget.runner().run(thinnedChains.length, chain -> thinnedChains[chain].restart());
        more = Math.min(limit - done, 3 * kept / 2);
        kept = 0;
      }
    }
  }

  private Diagnostics worst() {
    List<String> names = names();
    List<Diagnostics> found =
        IntStream.range(0, names.size())
            .filter(i -> isMain(names.get(i)))
            .mapToObj(i -> Diagnostics.of(draws(i)))
            .toList();
    return new Diagnostics(
        found.stream().mapToDouble(Diagnostics::ess).min().orElseThrow(),
        found.stream().mapToDouble(Diagnostics::rhat).max().orElseThrow());
  }

  private double[] pilotRun(int sweeps, long seed) {
    LatentChain chain =
        new LatentChain(
            data, factory, domain, null, ParameterMoves.HASTINGS, RandomDraws.generator(seed, -1));
    chain.warmUp(2 * sweeps, true);
    return chain.moves.values;
  }

  private List<String> names() {
    LatentChain chain = thinnedChains[0].chain;
    return List.copyOf(chain.model.report(chain.moves.values).keySet());
  }

  private double[][] draws(int parameter) {
    return Arrays.stream(thinnedChains)
        .map(
            thinned ->
                thinned.states().stream().mapToDouble(state -> state.report()[parameter]).toArray())
        .toArray(double[][]::new);
  }

  private SamplerOutput collect(UniformRandomProvider random) {
    List<String> names = names();
    double[][][] chains =
        IntStream.range(0, names.size()).mapToObj(this::draws).toArray(double[][][]::new);
    List<ThinnedChain.State> states =
        Arrays.stream(thinnedChains).flatMap(thinned -> thinned.states().stream()).toList();
    List<Posterior.Gap> gaps =
        data.problem().window().gaps().stream()
            .map(gap -> new Posterior.Gap(gap, new ArrayList<>()))
            .toList();
    int counts = budget.kept() * COUNTS_PER_DRAW;
    double[][] kept = new double[budget.kept()][];
    double[][] missing = new double[gaps.size()][counts];
    for (int draw = 0; draw < kept.length; draw++) {
      int from = draw * COUNTS_PER_DRAW;
      IntFunction<ThinnedChain.State> state =
          i -> states.get((int) ((from + i + 1L) * (states.size() - 1) / counts));
      ThinnedChain.State last = state.apply(COUNTS_PER_DRAW - 1);
      kept[draw] =
          Arrays.stream(last.values())
              .map(value -> new BigDecimal(value, SAVED_DIGITS).doubleValue())
              .toArray();
      ImputedEvents[] imputed = last.imputed().clone();
      double[][] found =
          IntStream.range(0, gaps.size())
              .mapToObj(
                  gap ->
                      IntStream.range(0, COUNTS_PER_DRAW)
                          .mapToDouble(i -> state.apply(i).missing()[gap])
                          .toArray())
              .toArray(double[][]::new);
      GapForwardSimulation.fill(
          data,
          domain,
          thinnedChains[0].chain.model.process(last.values()),
          imputed,
          found,
          random);
      for (int gap = 0; gap < gaps.size(); gap++) {
        gaps.get(gap).draws().add(imputed[gap]);
        System.arraycopy(found[gap], 0, missing[gap], from, COUNTS_PER_DRAW);
      }
    }
    List<Diagnostics> diagnostics = Arrays.stream(chains).map(Diagnostics::of).toList();
    List<Diagnostics> judged =
        IntStream.range(0, names.size())
            .filter(i -> isMain(names.get(i)))
            .mapToObj(diagnostics::get)
            .toList();
    // Each refit continues the chains, so even a slowly mixing stretch is better than a stale
    // posterior.
    return new SamplerOutput(
        new Posterior(data.problem().context(), kept[kept.length - 1], kept, gaps),
        names,
        chains,
        diagnostics,
        missing,
        IntStream.range(0, gaps.size()).mapToObj(gap -> domain.whole[gap]).toList(),
        judged,
        judged.stream().allMatch(Diagnostics::usable),
        true);
  }
}
