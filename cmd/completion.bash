# Bash completion for the winding programs.

_winding_holey='circles= rings= cores= tubes= pitch= hole_diameter= a= diameter= core_diameter= tube_diameter= wall=
    nested_diameter= eps_b= n_b= material_b= eps_c= n_c= material_c= na= eps_h= n_h= material_h= k= wavelength= frequency= cut=
    neff_from= neff_to= tolerance= use_symmetry='

_winding_operands() {
    local words='from= to= around= within= modes= near=' function=${1:-fiber-beta}
    [[ $function == layered-beta ]] && function=fiber-beta
    [[ $function != holey-beta ]] || { echo "$words $_winding_holey" && return; }
    [[ $function == @(fiber|slab|sphere)-* ]] || { echo "branch= cut= $words" && return; }
    words+=" profile= eps_b= n_b= mu_b= material_b= $(echo {eps,n,material,mu,sigma}{1..4}=)"
    case $function in
    fiber-*) words+=" m= a= diameter= sigma_c= alpha= $(echo a{1..4}= {eps,n,material}{1..4}_z=)" ;;&
    sphere-*) words+=" l= pol= a= diameter= sigma_c= alpha= $(echo a{1..4}=)" ;;&
    slab-*) words+=" pol= eps_s= n_s= mu_s= material_s= sigma_s= $(echo d{1..4}= {eps,n,material}{1,_s}_{x,y,z}=)" ;;&
    fiber-beta | fiber-k | fiber-mu | sphere-k | sphere-mu) words+=' eps_c= n_c= na= material_c=' ;;&
    fiber-beta | fiber-k | fiber-eps | sphere-k | sphere-eps) words+=' mu_c=' ;;&
    fiber-k | fiber-eps | fiber-mu | slab-k | slab-eps | slab-mu) words+=' beta=' ;;&
    *-beta | *-eps | *-mu) words+=' k= wavelength= frequency=' ;;&
    *-eps | *-mu) words+=' layer=' ;;&
    *-k) words+=' wavelength_from= wavelength_to= frequency_from= frequency_to= q_min=' ;;&
    *-beta) words+=' cut= neff_from= neff_to=' ;;&
    fiber-beta | fiber-eps | fiber-mu) words+=' poles=' ;;&
    fiber-beta) words+=' v_number=' ;;
    slab-beta) words+=' cut_s= bend=' ;;
    esac
    echo "$words"
}

_winding_columns='re im error neff_re neff_im label lp_label family radial loss_db_per_m group_index dispersion_ps_nm_km
    core_fraction area_eff cutoff_v q_factor v_number b_normalised mfd propagation_length group_delay_ns_km
    resonance_wavelength cutoff_wavelength symmetry core_fractions fractions beta2_ps2_km beta3_ps3_km beta4_ps4_km
    dispersion_slope_ps_nm2_km mode_volume fsr_ghz gamma_per_w_km bend_loss_db_per_m'

_winding_materials='vacuum silica germania germania-silica: fluorine-silica: N-BK7 As2S3 silicon Si3N4 PMMA water
    lithium-niobate-o lithium-niobate-e sapphire-o sapphire-e gold silver copper aluminium
    air helium neon argon krypton xenon nitrogen'

# Offers those of the words that start with the text, or with what follows its last comma.
_winding_offer() { mapfile -t COMPREPLY < <(compgen -P "${1%"${1##*,}"}" -W "$2" -- "${1##*,}"); }

_winding() {
    local program=${1##*/} line=${COMP_LINE:0:COMP_POINT} function='' functions='' word
    local current=${line##* } # bash itself would split this word at its =
    local -a before
    read -ra before <<<"${line% *}"
    COMPREPLY=()
    for word in "${before[@]:1}"; do
        [[ $word != *=* && $word =~ ^(fiber-|holey-|layered-|slab-|sphere-)|z|\.so$ ]] && function=$word
    done
    case ${before[-1]},$current in
    -[io],* | --against,*) ;; # a file's name
    --columns,* | --add,* | --x,* | --y,* | --color,*) _winding_offer "$current" "$_winding_columns" ;;
    --polarisation,*) _winding_offer "$current" 'x y' ;;
    *,pol=*) _winding_offer "${current#*=}" 'TE TM' ;;
    *,cut=* | *,cut_s=*) _winding_offer "${current#*=}" 'proper leaky' ;;
    *,m=*) _winding_offer "${current#*=}" all ;;
    *,material*=*) _winding_offer "${current#*=}" "$_winding_materials" ;;
    *,sigma*=*) _winding_offer "${current#*=}" graphene ;;
    *,*=*) ;;
    *,-*) _winding_offer "$current" "$("$1" --help | sed -n 's/^  \(-[-a-z]*\).*/\1/p')" ;;
    *modetable,*) _winding_offer "$current" "$_winding_columns" ;;
    *modeplot,*) _winding_offer "$current" 'portrait dispersion scatter field structure' ;;
    *)
        [[ $program == @(winding|singularities|apm|polish) ]] || return 0
        [[ $function ]] || functions=$(echo {fiber,slab}-{beta,eps,k,mu} sphere-{eps,k,mu} layered-beta holey-beta)
        _winding_offer "$current" "$functions $(_winding_operands "$function")"
        ;;
    esac
    [[ ${COMPREPLY[0]:-} != *[=:] ]] || compopt -o nospace 2>/dev/null
    return 0
}

complete -o default -F _winding winding singularities contours apm polish modeinfo fields modeplot modetable track overlap
