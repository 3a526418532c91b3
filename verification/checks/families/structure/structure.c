/* What holds on any grid, however coarse. structure.h says where each is measured. */
#include "checks/families/structure/structure.h"
#include "checks/support/mapping.h"

#define EVERY_SCHEME .each_model = true, .each_order = true
#define TO_ROUND_OFF                                                                               \
    .metric = METRIC_ABSOLUTE, .tolerance = 1e-12,                                                 \
    .tolerance_reason = "Round-off: a few thousand operations on each value, at 1e-16 each."
#define TO_QUADRATURE                                                                              \
    .metric = METRIC_ABSOLUTE, .tolerance = 1e-9,                                                  \
    .tolerance_reason =                                                                            \
        "The velocity grid cuts the Gaussian off beyond seven standard deviations."

static const check checks[] = {
    {
        .id = "structure/conservation",
        .claim = "A periodic gas keeps its mass, momentum and energy on any velocity grid, with "
                 "stiff collisions and with the limiter too.",
        .reference = "The totals at the start",
        TO_ROUND_OFF,
        .covers = PAPER_CONSERVATION,
        EVERY_SCHEME,
        .parameter = CHECK_NAMES("coarse-gauss", "coarse-uniform", "cut-off", "default"),
        .measure = structure_conservation,
    },
    {
        .id = "structure/bounds",
        .claim = "At first order 0 ≤ f^{n+1} ≤ max(f^{n}, G^{n+1}) for each velocity, also from a "
                 "jump of 1000 in density and above CFL 1.",
        .reference = "The paper's first proposition",
        .metric = METRIC_ABSOLUTE,
        .tolerance = 1e-9,
        .tolerance_reason =
            "The correction that makes the discrete Gaussian conservative is smaller on this grid.",
        .covers = PAPER_BOUNDS,
        .each_model = true,
        .parameter = CHECK_VALUES("kn-", "", 10, 1e-3, 1e-9),
        .excuse = check_needs_gaussian,
        .measure = structure_bounds,
    },
    {
        .id = "structure/positivity",
        .claim = "At first order no value is negative, even on a grid so coarse that the Gaussian "
                 "needs a large correction.",
        .reference = "The paper's first proposition",
        .metric = METRIC_ABSOLUTE,
        .tolerance = 0.5,
        .tolerance_reason = "The measure is 1 if any value is negative, and else 0.",
        .covers = PAPER_BOUNDS,
        .each_model = true,
        .parameter = CHECK_NAMES("jump", "drifting"),
        .excuse = check_needs_gaussian,
        .measure = structure_positivity,
    },
    {
        .id = "structure/limiter",
        .claim = "The limited cubic interpolation makes no new extremum at a jump, below or above "
                 "CFL 1.",
        .reference = "Zero, and the largest value before the step",
        TO_ROUND_OFF,
        .covers = PAPER_SHOCK_OSCILLATIONS,
        .parameter = CHECK_VALUES("cfl-", "", 0.45, 2.3),
        .measure = structure_limiter,
    },
    {
        .id = "structure/limiter-feet",
        .claim = "BDF2 applies that limited interpolation at both of its feet.",
        .reference = "Two single steps without collisions, weighted 4/3 and −1/3",
        TO_ROUND_OFF,
        .covers = PAPER_SHOCK_OSCILLATIONS,
        .measure = structure_limited_bdf2,
    },
    {
        .id = "structure/h-theorem",
        .claim = "At first order the reduced H functional of two colliding beams never rises, "
                 "whatever the step.",
        .reference = "The H-theorem, which implicit Euler inherits because H is convex",
        .metric = METRIC_AT_MOST,
        .tolerance = 1e-12,
        .tolerance_reason =
            "Round-off in a sum of 1,760 logarithms, once the gas has reached equilibrium.",
        .covers = PAPER_H_THEOREM,
        .each_model = true,
        .excuse = check_needs_h_theorem,
        .measure = structure_entropy,
    },
    {
        .id = "structure/covariance",
        .claim = "Where the model accepts a gas, no covariance of its attractor has a negative "
                 "eigenvalue. The paper's models accept its whole range of ν and θ.",
        .reference = "Zero, which ν = −1/2 reaches when all molecules move along one line",
        .unit = "R T",
        .metric = METRIC_AT_LEAST,
        .tolerance = 1e-12,
        .tolerance_reason = "Round-off at that limit.",
        .covers = PAPER_COVARIANCE,
        .each_model = true,
        .measure = structure_covariance,
    },
    {
        .id = "structure/equilibrium",
        .claim = "A Maxwellian stays put: drifting in a periodic domain, and at rest between walls "
                 "at its temperature.",
        .reference = "The distribution at the start",
        TO_ROUND_OFF,
        .covers = PAPER_CONSERVATION | PAPER_DIFFUSE_WALL,
        EVERY_SCHEME,
        .parameter = CHECK_NAMES("periodic", "box"),
        .measure = structure_equilibrium,
    },
    {
        .id = "structure/stability",
        .claim = "Noise in a drifting gas does not grow in 400 steps, from free flight to ε = "
                 "1e-10 and up to CFL 20.",
        .reference = "The noise that is left, as a share of that at the start",
        .metric = METRIC_AT_MOST,
        .tolerance = 1,
        .tolerance_reason = "A share above 1 is growth.",
        .covers = PAPER_STIFF_STABILITY | PAPER_LARGE_CFL,
        EVERY_SCHEME,
        .measure = structure_stability,
    },
    {
        .id = "structure/symmetry",
        .claim = "Mirroring and changing the units change nothing, with any kind of boundary; nor "
                 "does swapping x and y in a channel or a periodic plane.",
        .reference = "The same run before the change",
        TO_ROUND_OFF,
        EVERY_SCHEME,
        .parameter = MAPPING_NAMES,
        .measure = structure_symmetry,
    },
    {
        .id = "structure/swapped-box",
        .claim = "Between four walls the shifts along x and y do not commute, but what swapping "
                 "them changes vanishes with the cell size.",
        .reference = "Order p / (p + 1) in L1, at which a scheme of order p carries the jump that "
                     "a wall emits",
        .metric = METRIC_AT_LEAST,
        .tolerance = ORDER_TOLERANCE,
        .tolerance_reason = ORDER_REASON,
        EVERY_SCHEME,
        .measure = structure_swapped_box,
    },
    {
        .id = "structure/galilean",
        .claim =
            "A drift of whole velocity nodes and whole cells a step changes nothing but the frame.",
        .reference = "The same run without the drift",
        TO_QUADRATURE,
        .covers = PAPER_LARGE_CFL,
        EVERY_SCHEME,
        .measure = structure_galilean,
    },
    {
        .id = "structure/specular",
        .claim = "A box with specular sides equals a quarter of the mirrored periodic domain, "
                 "below and above CFL 1.",
        .reference = "That periodic run",
        TO_ROUND_OFF,
        .covers = PAPER_SPECULAR_WALL,
        EVERY_SCHEME,
        .parameter = CHECK_VALUES("cfl-", "", 0.45, 2.3),
        .measure = structure_specular,
    },
    {
        .id = "structure/model-limit",
        .claim = "ν = 0 gives BGK. As θ or δ goes to zero the internal energy decouples, which "
                 "leaves monatomic ES-BGK.",
        .reference = "The same run with the simpler model",
        TO_ROUND_OFF,
        .covers = PAPER_MODEL_LIMITS,
        EVERY_SCHEME,
        .parameter = CHECK_NAMES("nu", "theta", "delta"),
        .excuse = structure_needs_the_limit,
        .measure = structure_model_limit,
    },
    {
        .id = "structure/body-force",
        .claim = "A uniform force accelerates a uniform gas and leaves it in equilibrium.",
        .reference = "Newton's second law",
        .metric = METRIC_ABSOLUTE,
        .tolerance = 1e-8,
        .tolerance_reason = "Extrapolation from 32 to 512 steps and the velocity grid leave 1e-10.",
        EVERY_SCHEME,
        .measure = structure_force,
    },
    {
        .id = "structure/initial-state",
        .claim =
            "The first distribution has every moment that was asked for, at each cell's centre.",
        .reference = "The initial fields",
        TO_QUADRATURE,
        .covers = PAPER_CHU_REDUCTION,
        .each_model = true,
        .measure = structure_initial_state,
    },
    {
        .id = "structure/observers",
        .claim =
            "The fields and totals that the solver reports are the moments of its distributions.",
        .reference = "Each moment summed from its definition",
        TO_ROUND_OFF,
        .covers = PAPER_CHU_REDUCTION,
        EVERY_SCHEME,
        .measure = structure_observers,
    },
    {
        .id = "structure/grid-and-clock",
        .claim = "The velocity nodes, the time step and the clock follow their definitions.",
        .reference = "Mid-points of [−v_{max}, v_{max}], and CFL = v_{max} Δt / Δx",
        TO_ROUND_OFF,
        .covers = PAPER_VELOCITY_QUADRATURE,
        .measure = structure_time_step,
    },
};

const check_family structure_family = {
    "structure", "Structure",
    "Properties that hold on any grid, however coarse, and so are judged near round-off.",
    CHECK_LIST(checks)};
