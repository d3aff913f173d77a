"""The heading of each topic of a calculation, and the sentences that open it."""

from crankpress.studies.locale import N_

# {index} is the stage, the shaft, the section or the operation. A topic with no heading continues the last.
TOPICS = {
    "operation": (N_("Operation {index}"), ""),
    "kinematics": (
        "",
        N_(
            "The crank angle counts from bottom dead centre, and the slide's travel from its lowest "
            "position. The formulas are worked at the nominal angle."
        ),
    ),
    "empirical": (
        "",
        N_(
            "All sizes of the shaft follow from the diameter of its journals. The textbook's empirical "
            "formula gives a first value of it, which limits nothing: the checks of strength decide."
        ),
    ),
    "proposal": (
        N_("Sizes proposed from the journal's diameter"),
        N_(
            "Each size that was not given is taken at the middle of its range in table 1.1 of the textbook, "
            "and is rounded to a standard size. Where that table prints one figure, the range's upper end is "
            "assumed. An eccentric or a web is made larger where it must cover the shaft and its fillet."
        ),
    ),
    "torque": (
        N_("Torque arm and design torque"),
        N_(
            "The torque on the main shaft is the force on the slide times the torque arm, which includes "
            "friction."
        ),
    ),
    "places": (
        N_("Scheme of the loads"),
        N_(
            "The shaft is taken as a straight, stepped beam under point forces. Places count along its axis "
            "from the end on the drive's side. A support acts near that end of its journal which faces the "
            "rod."
        ),
    ),
    "reactions": (
        N_("Reactions of the supports"),
        N_(
            "Every load is taken per unit of the force on the slide. First the equilibrium of the beam gives "
            "the reactions to a unit load of each kind; a positive one acts against the rod. They are then "
            "added in the plane of the rod and across it. Weights and the teeth's axial force are added in "
            "the worse sense."
        ),
    ),
    "steel": (
        N_("Material"),
        N_(
            "Each dangerous section is checked for fatigue under a pulsating load. The result is the force "
            "on the slide that the section permits. It must not be below the nominal force at any angle up "
            "to the nominal one. The textbook's graphs of the strength constants are replaced by their "
            "formulas. The strength of the steel is lowered for a thick blank, which does not harden "
            "through."
        ),
    ),
    "section": (N_("Section {index}"), ""),
    "pin_fillet": (
        N_("Fillet between the pin and the web"),
        N_(
            "The textbook treats the shaft as straight, and does not check this place. Here the fillet is "
            "checked for the bending moment at the middle of the web."
        ),
    ),
    "demands": (
        N_("Force beyond the nominal angle"),
        N_(
            "The force that the work needs before the nominal angle is compared with the lowest permitted "
            "one."
        ),
    ),
    "overload": (
        N_("Strength at the overload"),
        N_("The shaft must not yield under the force at which the press's safety device acts."),
    ),
    "plain_bearings": (
        N_("Plain bearings"),
        N_("The pressure is that on the bearing's projected area, under the largest force of the work."),
    ),
    "shaft_fit": (N_("Hub joint and proportions"), ""),
    "gear_geometry": (
        N_("Geometry"),
        N_("The teeth have the standard profile of 20°. The module is the normal one."),
    ),
    "contact_peak": (N_("Plastic deformation of the flanks"), ""),
    "wheel_bending": (N_("Bending fatigue of the wheel's teeth"), ""),
    "pinion_bending": (N_("Bending fatigue of the pinion's teeth"), ""),
    "pitting": (N_("Contact endurance"), ""),
    "gear_fit": (N_("Further conditions"), ""),
    "losses": (
        N_("Stiffness and idle losses"),
        N_(
            "The motor and the flywheel are sized by the balance of energy over a cycle. This method is not "
            "the textbook's, and its factors are assumed from common practice."
        ),
    ),
    "work": (
        N_("Energy of the working stroke"),
        N_(
            "The working stroke takes the useful work, the friction under load, and the work of stretching "
            "the press."
        ),
    ),
    "operation_work": (N_("Energy of the working stroke in operation {index}"), ""),
    "motor": (
        N_("Power of the motor"),
        N_("The motor must supply the mean power of a cycle, with a margin."),
    ),
    "flywheel_needed": (
        N_("What the flywheel must do"),
        N_(
            "The flywheel gives up energy in the working stroke, and the motor restores it before the next. "
            "The drop of speed must stay within what the motor and the belts permit, and the motor must not "
            "overheat."
        ),
    ),
    "flywheel_rim": (
        N_("Moment of inertia of the flywheel"),
        N_(
            "The flywheel is also the driven pulley. It is of cast iron up to a rim speed of 25 m/s, and of "
            "cast steel above."
        ),
    ),
    "engagement": (
        N_("Energy of an engagement"),
        N_(
            "An engagement takes twice the kinetic energy of the driven parts from the flywheel. One half "
            "heats the clutch, and the other heats the brake at the stop."
        ),
    ),
    "clutch": (N_("Clutch"), ""),
    "brake": (
        N_("Brake"),
        N_(
            "The brake must hold the slide at mid-stroke and stop the press in time, without overloading its "
            "shaft."
        ),
    ),
    "air": (
        N_("Air pistons"),
        N_("Air closes the clutch, and lifts the springs of the brake. In one unit, one piston does both."),
    ),
    "belt_geometry": (N_("Speed and geometry"), ""),
    "belt_traction": (N_("Number of belts"), ""),
    "belt_tension": (
        N_("Tension of the belts"),
        N_("The belts are tensioned to grip the motor's largest torque in a stroke, by Euler's formula."),
    ),
    "belt_wear": (N_("Strength and life of the belts"), ""),
    "countershaft_loads": (
        N_("Loads and reactions"),
        N_(
            "The shaft is a beam on two hinges. Places count from the outer face of the frame on the drive's "
            "side. The angles of the shafts round each other are not fixed yet, so all loads are taken in "
            "one plane and in the worse sense."
        ),
    ),
    "countershaft_strength": (N_("Strength and stiffness"), ""),
    "rolling_bearings": (
        N_("Rolling bearings"),
        N_(
            "The textbook's two conditions are used in their forms for today's static and dynamic load "
            "ratings."
        ),
    ),
    "countershaft_fit": (N_("Hub joints and clearances"), ""),
    "wheel_bearings": (
        "",
        N_(
            "The wheel or flywheel that holds the clutch turns on two bearings of its own. Under load the "
            "clutch is closed and they do not roll, so only the weights and the belts' pull wear them."
        ),
    ),
}
