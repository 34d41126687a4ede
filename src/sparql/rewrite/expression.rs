//! Prints the query's expressions.

use super::Rewriter;
use crate::error::Error;
use spargebra::algebra::{AggregateExpression, AggregateFunction, Expression, Function};
use spargebra::term::Literal;

impl Rewriter<'_> {
    fn list(&mut self, expressions: &[Expression]) -> Result<String, Error> {
        Ok(expressions.iter().map(|it| self.expression(it)).collect::<Result<Vec<_>, _>>()?.join(", "))
    }

    fn operand(&mut self, expression: &Expression) -> Result<String, Error> {
        use Expression::*;
        let text = self.expression(expression)?;
        Ok(match expression {
            NamedNode(_) | Literal(_) | Variable(_) | Bound(_) | SameTerm(..) | If(..) | Coalesce(_)
            | FunctionCall(..) => text,
            _ => format!("({text})"),
        })
    }

    fn infix(&mut self, left: &Expression, operator: &str, right: &Expression) -> Result<String, Error> {
        Ok(format!("{} {operator} {}", self.operand(left)?, self.operand(right)?))
    }

    pub(super) fn expression(&mut self, expression: &Expression) -> Result<String, Error> {
        use Expression::*;
        Ok(match expression {
            NamedNode(name) => self.names.term(&name.to_string()),
            Literal(literal) => self.names.term(&literal.to_string()),
            Variable(variable) => self.names.variable(variable),
            Or(a, b) => self.infix(a, "||", b)?,
            And(a, b) => self.infix(a, "&&", b)?,
            Equal(a, b) => self.infix(a, "=", b)?,
            Greater(a, b) => self.infix(a, ">", b)?,
            GreaterOrEqual(a, b) => self.infix(a, ">=", b)?,
            Less(a, b) => self.infix(a, "<", b)?,
            LessOrEqual(a, b) => self.infix(a, "<=", b)?,
            Add(a, b) => self.infix(a, "+", b)?,
            Subtract(a, b) => self.infix(a, "-", b)?,
            Multiply(a, b) => self.infix(a, "*", b)?,
            Divide(a, b) => self.infix(a, "/", b)?,
            In(a, list) => format!("{} IN ({})", self.operand(a)?, self.list(list)?),
            UnaryPlus(a) => format!("+({})", self.expression(a)?),
            UnaryMinus(a) => format!("-({})", self.expression(a)?),
            Not(a) => match &**a {
                Equal(a, b) => self.infix(a, "!=", b)?,
                Exists(_) => format!("NOT {}", self.expression(a)?),
                _ => format!("!{}", self.operand(a)?),
            },
            Exists(pattern) => super::layout::block("EXISTS", self.group(pattern)?).join("\n"),
            Bound(variable) => format!("BOUND({})", self.names.variable(variable)),
            SameTerm(a, b) => format!("sameTerm({}, {})", self.expression(a)?, self.expression(b)?),
            If(a, b, c) => format!("IF({}, {}, {})", self.expression(a)?, self.expression(b)?, self.expression(c)?),
            Coalesce(list) => format!("COALESCE({})", self.list(list)?),
            FunctionCall(Function::Custom(name), list) => {
                format!("{}({})", self.names.term(&name.to_string()), self.list(list)?)
            }
            FunctionCall(function, list) => format!("{function}({})", self.list(list)?),
        })
    }

    pub(super) fn aggregate(&mut self, aggregate: &AggregateExpression) -> Result<String, Error> {
        let AggregateExpression::FunctionCall { name, expr, distinct } = aggregate else {
            return Ok(aggregate.to_string());
        };
        let separator = match name {
            AggregateFunction::GroupConcat { separator: Some(text) } => {
                format!("; SEPARATOR = {}", Literal::from(&**text))
            }
            _ => String::new(),
        };
        Ok(format!("{name}({}{}{separator})", if *distinct { "DISTINCT " } else { "" }, self.expression(expr)?))
    }
}
