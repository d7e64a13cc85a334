"""Pure Decimal calculations over the schema. Each takes a `FundClass` and returns a `Result` or refuses."""

from regolario.calc.compliance import Compliance, check_limits
from regolario.calc.conventions import Conventions
from regolario.calc.coupons import Coupon, coupon
from regolario.calc.fund_class import FundClass
from regolario.calc.holding import FEE_LABELS, HoldingCost, compare_costs, holding_cost
from regolario.calc.nav_errors import NavError, nav_error
from regolario.calc.performance import PerformanceFee, performance_fee
from regolario.calc.plans import SavingsPlan, WithdrawalPlan, savings_plan, withdrawal_plan
from regolario.calc.portfolio import Position
from regolario.calc.rebalancing import Rebalancing, rebalance
from regolario.calc.recurring import YearlyFees, yearly_fees
from regolario.calc.redemption import Redemption, Switch, redeem, switch
from regolario.calc.refusals import ConflictingTerm, MissingTerm, Refusal
from regolario.calc.results import Assumption, Result, Step
from regolario.calc.series import Series
from regolario.calc.simulation import Simulation, simulate
from regolario.calc.subscription import Subscription, subscribe

__all__ = [
    "FEE_LABELS",
    "Assumption",
    "Compliance",
    "ConflictingTerm",
    "Conventions",
    "Coupon",
    "FundClass",
    "HoldingCost",
    "MissingTerm",
    "NavError",
    "PerformanceFee",
    "Position",
    "Rebalancing",
    "Redemption",
    "Refusal",
    "Result",
    "SavingsPlan",
    "Series",
    "Simulation",
    "Step",
    "Subscription",
    "Switch",
    "WithdrawalPlan",
    "YearlyFees",
    "check_limits",
    "compare_costs",
    "coupon",
    "holding_cost",
    "nav_error",
    "performance_fee",
    "rebalance",
    "redeem",
    "savings_plan",
    "simulate",
    "subscribe",
    "switch",
    "withdrawal_plan",
    "yearly_fees",
]
