package formula_test

import (
	"errors"
	"strings"
	"testing"

	. "github.com/winnow/winnow/formula"
)

var pasted = map[string][]string{
	"exp(-x^2/2)/sqrt(2*pi)": {
		"np.exp(-x**2/2)/math.sqrt(2*np.pi)", "=EXP(-(x^2)/2)/SQRT(2*PI())", "f(x) = exp(−x²/2)/√(2·π)", "y = Exp(-x^2/2) ÷ Sqrt(2×Pi);",
		"TMath::Exp(-TMath::Power(x,2)/2)/TMath::Sqrt(TMath::TwoPi())", "std::exp(-pow(x,2)/2)/sqrt(2*M_PI)", "exp(-x.^2/2)./sqrt(2.*pi)",
		"p(t) = exp(-t^2/2)/sqrt(2*PI)", "\ufeffMath.exp(-x**2\u00a0/ 2)/Math.sqrt(2*Math.PI)", "f(a | x) = exp(-x^2/2)/sqrt(2*pi)",
	},
	"log(x)*0.001+e":          {"ln(x)*1d-3+np.e", "=LN(x)*1D-3+TMath::E()", "LOG(x)*1e−3+e"},
	"x^-12+2^(x^2)":           {"x⁻¹²+2^x²"},
	"lgamma(x)+atan(x)":       {"scipy.special.gammaln(x)+np.arctan(x)", "TMath::LnGamma(x)+TMath::ATan(x)"},
	"max(x,1)-abs(x)":         {"np.maximum(x,1)-fabs(x)", "pmax(x,1)-ABS(x)"},
	"gamma(x+2)*besseli(1,x)": {"(x+1)!*sp.iv(1,x)", "Γ(x+2)*TMath::BesselI(1,x)", "factorial(x+1)*besselI(1,x)"},
	"normcdf(x)*asinh(x)":     {"scipy.stats.norm.cdf(x)*np.arcsinh(x)", "pnorm(x)*ASINH(x)"},
	"1-x^2+2^(-x)":            {"=1-x^2+2^-x"},
	"if(x<1,x,2)":             {"ifelse(x<1,x,2)", "np.where(x<1,x,2)", "x<1 ? x : 2", "x if x<1 else 2", "=IF(x≥1,2,x)", "if(not(x<1),2,x)"},
	"if(x==3,1,2)":            {"IF(x=3,1,2)", "if(x<>3,2,1)", "if(x≠3,2,1)", "=2-(x=3)"},
	"if(x<0,1,x<1?2:3)":       {"x<0 ? 1 : x<1 ? 2 : 3", "1 if x<0 else 2 if x<1 else 3"},
	"x>0 && x<=1 || x>2":      {"(x>0)&(x≤1)|(x>2)", "x>0 and x<=1 or x>2", "=OR(AND(x>0,x<=1),x>2)", "np.logical_or((x>0)*(x<=1),x>2)"},
	"if(x>0,-x,log(0))":       {"if(x>0,-x,-inf)", "-x if x>0 else -np.inf", "-Inf if x<=0 else -x", "x>0 ? -x : -∞"},
	"if(x>0,2*log(x),-x)":     {"2*(x>0)*log(x)-x*(x<=0)", "(x>0)/0.5*log(x)+-(1-(x>0))*x", "if(x<=0,0,2)*log(x)-if(x<=0,x,0)"},
}

func TestPastedTextHasItsOneMeaning(t *testing.T) {
	for plain, spellings := range pasted {
		want := mustPDF(t, plain)
		for _, text := range spellings {
			got := mustPDF(t, text)
			for _, x := range []float64{-1.5, 0, 0.25, 1, 1.5, 3} {
				if a, b := got.Prob(x), want.Prob(x); a != b && !same(a, b) {
					t.Errorf("%s at %v is %v, but %s is %v", text, x, a, plain, b)
				}
			}
		}
	}
}

var ambiguous = map[string]string{
	"2x": `write "*"`, "2π": `write "*"`, "a*x+a(1-x)": `write "*"`, "γ(1-x)": `write "*"`,
	"log(x,10)": "log(x)/log(base)", "[0]*x": "such as p0", "x[i]": `write "("`,
	"=-x^2": "(-x)^2", "=EXP(-x^2/2)": "(-x)^2", "=2*-(x-1)²": "(-x)^2", "=2^x^2": "(a^b)^c", "=LOG(x)": "LN or LOG10", "=IF(x<1;1;0)": `write ","`,
	"0<x<1": "a<x && x<b", "2|x|+1": "abs(...)", "exp(-|x|)": "abs(...)", "x>0 and exp(-x)": "a comparison on each side", "!x": "not(...)",
	"x²^3": "parentheses", "sin^2(x)": "sin(x)^2", "sin²(x)": "sin(x)^2", "√x": "sqrt(x)", "eˣ": `"^x"`, "x⁻": "whole power", "not x>0": "not(x>0)",
	"x = 1-x": "equation", "y = y*x": "equation", "log(y) = -x": "equation", "(x=1)*2": `"=="`, "=": "the formula ends",
	"x<1 ? 2": "one branch", "1 if x<1": "one branch", "if(x<1,2)": "3 arguments", "if(x<1,1,inf)": "only -inf", "-inf": "only -inf", "x*-inf": "only -inf",
	"besselI(x,2)": "besseli(order,argument)", "=BESSELJ(x,1)": "besselj(order,argument)", "=ATAN2(1,x)": "atan2(y,x)", "x!!": "factorial(...)", "sech(x)": "1/cosh(x)",
	"np.tau*x": "unknown name", "np.random.rand(x)": "unknown function", "np.exp": "needs parentheses", "digamma(x)": "unknown function", "x%2": "floor",
}

func TestWhatHasTwoMeaningsIsRefusedWithAdvice(t *testing.T) {
	for text, advice := range ambiguous {
		_, err := PDF(text)
		if e, ok := errors.AsType[*SyntaxError](err); !ok || !strings.Contains(e.Reason, advice) || e.Column < 1 || strings.Contains(e.Reason, "--") {
			t.Errorf("%s: %v; want %q", text, err, advice)
		}
	}
}

func TestOnlyLikelyNamesAreSuggested(t *testing.T) {
	for typed, want := range map[string]string{
		"sqr": "sqrt", "sqtr": "sqrt", "epx": "exp", "expp": "exp", "lgama": "lgamma",
		"sinc": "", "cot": "", "erfi": "", "erfinv": "", "zeta": "", "cosec": "", "dot": "", "f": "", "sum": "", "mix": "", "bessely": "", "hankel": "",
	} {
		_, err := PDF(typed + "(x)")
		if _, got, _ := strings.Cut(err.Error(), "did you mean "); strings.Trim(got, `"?`) != want {
			t.Errorf("%s: %v; want the suggestion %q", typed, err, want)
		}
	}
}
