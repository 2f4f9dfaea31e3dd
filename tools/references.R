# The manual's references, each typed once. Help pages call references() inline, and the method
# vignette with `rd = FALSE`.

bibliography <- c(
  blondel2008 = "Blondel, V. D., Guillaume, J.-L., Lambiotte, R. and Lefebvre, E. (2008). Fast
    unfolding of communities in large networks. *Journal of Statistical Mechanics*, P10008.",
  chabert2024 = "Chabert-Liddell, S.-C., Barbillon, P. and Donnet, S. (2024). Learning common
    structures in a collection of networks. An application to food webs. *Annals of Applied
    Statistics* 18, 1213-1235.",
  danon2005 = "Danon, L., Diaz-Guilera, A., Duch, J. and Arenas, A. (2005). Comparing community
    structure identification. *Journal of Statistical Mechanics*, P09008.",
  daudin2008 = "Daudin, J.-J., Picard, F. and Robin, S. (2008). A mixture model for random graphs.
    *Statistics and Computing* 18, 173-183.",
  freedman1983 = "Freedman, D. and Lane, D. (1983). A nonstochastic interpretation of reported
    significance levels. *Journal of Business and Economic Statistics* 1, 292-298.",
  gelman1996 = "Gelman, A., Meng, X.-L. and Stern, H. (1996). Posterior predictive assessment of
    model fitness via realized discrepancies. *Statistica Sinica* 6, 733-807.",
  gomes2019 = "Gomes, G., Rao, V. and Neville, J. (2019). Community detection over a heterogeneous
    population of non-aligned networks. \\doi{10.48550/arXiv.1904.05332}",
  holland1983 = "Holland, P. W., Laskey, K. B. and Leinhardt, S. (1983). Stochastic blockmodels:
    first steps. *Social Networks* 5, 109-137.",
  hubert1985 = "Hubert, L. and Arabie, P. (1985). Comparing partitions. *Journal of Classification*
    2, 193-218.",
  hunter2008 = "Hunter, D. R., Goodreau, S. M. and Handcock, M. S. (2008). Goodness of fit of social
    network models. *Journal of the American Statistical Association* 103, 248-258.",
  karrer2011 = "Karrer, B. and Newman, M. E. J. (2011). Stochastic blockmodels and community
    structure in networks. *Physical Review E* 83, 016107.",
  kovacs2019 = "Kov\u00e1cs, I. A. et al. (2019). Network-based prediction of protein interactions.
    *Nature Communications* 10, 1240.",
  latouche2012 = "Latouche, P., Birmel\u00e9, E. and Ambroise, C. (2012). Variational Bayesian
    inference and complexity control for stochastic block models. *Statistical Modelling* 12,
    93-115.",
  liben2007 = "Liben-Nowell, D. and Kleinberg, J. (2007). The link-prediction problem for social
    networks. *Journal of the American Society for Information Science and Technology* 58,
    1019-1031.",
  mariadassou2010 = "Mariadassou, M., Robin, S. and Vacher, C. (2010). Uncovering latent structure
    in valued graphs: a variational approach. *Annals of Applied Statistics* 4, 715-742.",
  matias2017 = "Matias, C. and Miele, V. (2017). Statistical clustering of temporal networks through
    a dynamic stochastic block model. *Journal of the Royal Statistical Society B* 79, 1119-1141.",
  morris2008 = "Morris, M., Handcock, M. S. and Hunter, D. R. (2008). Specification of
    exponential-family random graph models: terms and computational aspects. *Journal of Statistical
    Software* 24(4).",
  rubin1987 = "Rubin, D. B. (1987). *Multiple Imputation for Nonresponse in Surveys*. Wiley.",
  schwarz1978 = "Schwarz, G. (1978). Estimating the dimension of a model. *Annals of Statistics* 6,
    461-464.",
  stephens2000 = "Stephens, M. (2000). Dealing with label switching in mixture models. *Journal of
    the Royal Statistical Society B* 62, 795-809.",
  vehtari2021 = "Vehtari, A., Gelman, A., Simpson, D., Carpenter, B. and B\u00fcrkner, P.-C. (2021).
    Rank-normalization, folding, and localization: an improved R-hat for assessing convergence of
    MCMC. *Bayesian Analysis* 16, 667-718.",
  westfall1993 = "Westfall, P. H. and Young, S. S. (1993). *Resampling-Based Multiple Testing:
    Examples and Methods for p-Value Adjustment*. Wiley.",
  wilson1927 = "Wilson, E. B. (1927). Probable inference, the law of succession, and statistical
    inference. *Journal of the American Statistical Association* 22, 209-212.",
  zhou2009 = "Zhou, T., L\u00fc, L. and Zhang, Y.-C. (2009). Predicting missing links via local
    information. *European Physical Journal B* 71, 623-630."
)

references <- function(..., rd = TRUE) {
  keys <- sort(c(...))
  stopifnot(keys %in% names(bibliography))
  text <- paste(gsub("\n +", "\n", bibliography[keys]), collapse = "\n\n")
  if (rd) text else gsub("\\\\doi\\{(.*?)\\}", "<https://doi.org/\\1>", text)
}
